// A cell's output. In Voila it is an ordinary widget. In a notebook the output is plain HTML, a still of the blocks,
// which is what gets saved and exported; while the kernel lives, this draws the live blocks in its place.

const NEARLY_IN_VIEW = "100px";
const STILL_MS = 150;
const LARGEST_SVG = 1e6; // Characters. The kernel makes a PNG of anything larger.

const outputs = (window.h2Outputs ??= new Map());
if (!customElements.get("h2-output")) {
  customElements.define(
    "h2-output",
    class extends HTMLElement {
      connectedCallback() {
        outputs.get(this.id)?.(this);
      }
    },
  );
}

function follow(model, panel) {
  const draw = () => (panel.drawing = panel.show(model.get("blocks")));
  model.on("change:blocks", draw);
  if (model.get("key")) watch(model, panel.element);
  return draw();
}

// Dims an output while it waits, and tells the kernel whether anyone can see it.
function watch(model, element) {
  const dim = () => element.classList.toggle("h2-waiting", window.h2Waiting?.has(model.get("key")) ?? false);
  window.addEventListener("h2-waiting", dim);
  dim();
  const view = Math.random();
  const report = (changes) => {
    const isInView = changes.at(-1).isIntersecting;
    element.classList.toggle("h2-unseen", !isInView);
    model.send({ event: "scrolled", view, is_in_view: isInView });
  };
  new IntersectionObserver(report, { rootMargin: NEARLY_IN_VIEW }).observe(element);
}

// Lets the code above the controls scroll away, while the controls themselves stay in view.
function pin(host) {
  const cell = host.closest(".jp-Cell");
  const controls = host.closest(".jp-OutputArea")?.querySelector(".h2-controls") ?? host.closest(".jp-OutputArea");
  if (!cell || !controls) return;
  const above = () => controls.getBoundingClientRect().top - cell.getBoundingClientRect().top;
  new ResizeObserver(() => cell.style.setProperty("--h2-above", `${above()}px`)).observe(cell);
}

async function pictureOf(slot) {
  const svg = await slot.chart?.view.toSVG();
  return svg?.length < LARGEST_SVG ? svg : null;
}

function takeOver(model) {
  const panels = []; // More than one where the output has a second view.
  const attach = async (host) => {
    let panel = panels.find(({ element }) => !element.isConnected || host.contains(element));
    if (!panel) {
      panel = new Panel(document.createElement("div"));
      panels.push(panel);
      panel.element.classList.add("h2-unveiling"); // Drawn out of sight, so that the page does not jump.
      host.append(panel.element);
      if (model.get("pins")) pin(host);
      await follow(model, panel);
      panel.element.classList.remove("h2-unveiling");
    }
    if (host.isConnected) host.replaceChildren(panel.element);
  };
  outputs.set(model.get("output_id"), attach);
  document.querySelectorAll(`h2-output[id="${model.get("output_id")}"]`).forEach(attach);

  let timer;
  model.on("change:revision", () => {
    clearTimeout(timer);
    timer = setTimeout(async () => {
      const revision = model.get("revision");
      const panel = panels.find(({ element }) => element.isConnected);
      await panel?.drawing;
      model.send({ event: "drawn", revision, pictures: await Promise.all((panel?.slots ?? []).map(pictureOf)) });
    }, STILL_MS);
  });
  return () => outputs.delete(model.get("output_id"));
}

export default {
  initialize({ model }) {
    keepListening(model);
    askWhenReady(model);
    if (model.get("output_id")) return takeOver(model);
  },
  render({ model, el }) {
    const panel = new Panel(el.appendChild(document.createElement("div")));
    follow(model, panel);
    return () => panel.show([]);
  },
};
