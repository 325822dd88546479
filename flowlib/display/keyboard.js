// What a keyboard or screen reader needs and ipywidgets cannot express. Nothing else depends on it.
if (!window.flowWorkbookKeyboard) {
  window.flowWorkbookKeyboard = true;

  // Name the sliders, and have what changes read out.
  document.addEventListener("focusin", ({ target }) => {
    const panel = target.closest?.(".fw-calculator, .fw-practice");
    if (!panel) return;
    for (const part of panel.querySelectorAll(".fw-headline, .fw-statement, .fw-feedback, .fw-steps")) {
      part.setAttribute("aria-live", "polite");
    }
    for (const row of panel.querySelectorAll(".fw-row")) {
      row.querySelector("[role=slider]")
        ?.setAttribute("aria-label", `${row.querySelector("label").textContent}: slider position`);
    }
  });

  // In a menu or on a button, JupyterLab would take an arrow as "next cell", Enter as "edit this cell"
  // and a letter as a command such as "cut". It keeps the keys that leave, run or save.
  window.addEventListener("keydown", ({ target, key, ctrlKey, metaKey, shiftKey }) => {
    if (!target.closest?.(".fw-calculator, .fw-practice")) return;
    const forJupyter = ctrlKey || metaKey || key === "Escape" || (shiftKey && key === "Enter");
    target.toggleAttribute("data-lm-suppress-shortcuts", !forJupyter);
  }, true);
}
