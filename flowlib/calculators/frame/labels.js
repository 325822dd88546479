// ipywidgets cannot name a slider for a screen reader, or have a result read out as it changes.
// This adds both when the focus enters a calculator. Nothing else depends on it.
if (!window.flowWorkbookLabels) {
  window.flowWorkbookLabels = true;
  document.addEventListener("focusin", (event) => {
    const calculator = event.target.closest?.(".fw-calculator");
    if (!calculator) return;
    calculator.querySelector(".fw-headline").setAttribute("aria-live", "polite");
    for (const row of calculator.querySelectorAll(".fw-row")) {
      const name = `${row.querySelector("label").textContent}: slider position`;
      row.querySelector("[role=slider]")?.setAttribute("aria-label", name);
    }
  });
}
