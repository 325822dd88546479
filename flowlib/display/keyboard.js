// What a keyboard or screen reader needs and ipywidgets cannot express. Nothing else depends on it.
if (!window.flowWorkbookKeyboard) {
  window.flowWorkbookKeyboard = true;

  // Name the sliders, and have the result read out as it changes.
  document.addEventListener("focusin", (event) => {
    const calculator = event.target.closest?.(".fw-calculator");
    if (!calculator) return;
    calculator.querySelector(".fw-headline").setAttribute("aria-live", "polite");
    for (const row of calculator.querySelectorAll(".fw-row")) {
      const name = `${row.querySelector("label").textContent}: slider position`;
      row.querySelector("[role=slider]")?.setAttribute("aria-label", name);
    }
  });

  // In a menu, JupyterLab would take an arrow as "next cell" and a letter as a command such as "cut".
  // It keeps the keys that leave, run or save.
  window.addEventListener("keydown", (event) => {
    if (!event.target.closest?.(".fw-calculator")) return;
    const forJupyter = event.ctrlKey || event.metaKey || event.key === "Escape"
      || (event.shiftKey && event.key === "Enter");
    event.target.toggleAttribute("data-lm-suppress-shortcuts", !forJupyter);
  }, true);
}
