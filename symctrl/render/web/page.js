for (const problem of document.querySelectorAll(".problem")) {
  const steps = [...problem.querySelectorAll(".step")];
  if (steps.length < 2) continue;
  const controls = problem.appendChild(document.createElement("div"));
  controls.className = "controls";
  let shown = 0;
  const button = (name, target) => {
    const element = controls.appendChild(document.createElement("button"));
    element.className = name;
    element.addEventListener("click", () => {
      const first = steps[shown];
      show(target());
      (first ?? next).scrollIntoView({ block: "nearest" });
      if (element.hidden) (shown ? all : next).focus({ preventScroll: true });
    });
    return element;
  };
  const next = button("next", () => shown + 1);
  const all = button("all", () => (shown < steps.length ? steps.length : 0));
  const show = (count) => {
    shown = count;
    steps.forEach((step, i) => step.classList.toggle("waiting", i >= shown));
    next.hidden = shown === steps.length;
    next.textContent = `Show step ${shown + 1} of ${steps.length}`;
    all.textContent = next.hidden ? "Hide the steps" : "Show all";
  };
  show(0);
}
