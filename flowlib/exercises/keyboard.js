// What a keyboard or screen reader needs and ipywidgets cannot express. Nothing else depends on it.
if (!window.flowWorkbookPractice) {
  window.flowWorkbookPractice = true;

  document.addEventListener("focusin", ({ target }) => {
    const changing = target.closest?.(".fw-practice")?.querySelectorAll(".fw-statement, .fw-feedback, .fw-steps");
    changing?.forEach((part) => part.setAttribute("aria-live", "polite"));
  });

  // On a button, JupyterLab would take Enter as "edit this cell". It keeps the keys that leave, run or save.
  window.addEventListener("keydown", ({ target, key, ctrlKey, metaKey, shiftKey }) => {
    const leaving = ctrlKey || metaKey || key === "Escape" || (shiftKey && key === "Enter");
    target.closest?.(".fw-practice")?.toggleAttribute("data-lm-suppress-shortcuts", !leaving);
  }, true);
}
