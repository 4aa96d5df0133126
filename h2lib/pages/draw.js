// Draws a page's blocks. Live widgets and reports share this, so they look the same.

// Axes and legends lie outside the width of a stacked chart's panels.
const STACK_MARGIN = 80;
const PREVIEW_MARK = String.raw`{"html":"<p class=\"h2-preview\"`; // How the last block of a preview starts.

function vegaReady() {
  if (window.vegaEmbed) return Promise.resolve();
  return new Promise((resolve) => window.addEventListener("h2-vega", resolve, { once: true }));
}

function fitted(spec, width) {
  if (spec.vconcat) {
    return { ...spec, vconcat: spec.vconcat.map((panel) => ({ ...panel, width: width - STACK_MARGIN })) };
  }
  const { row, column, facet } = spec.encoding ?? {};
  if (!(spec.mark || spec.layer) || row || column || facet) return spec;
  return { ...spec, width, autosize: { type: "fit-x", contains: "padding" } };
}

class Slot {
  constructor(element) {
    this.element = element;
    this.queue = Promise.resolve();
    this.observer = new ResizeObserver(() => {
      if (this.block?.spec && Math.abs(element.clientWidth - this.width) > 4) this.show(this.block);
    });
    this.observer.observe(element);
  }

  // Blocks are drawn one at a time, and one that a newer block has overtaken is skipped.
  show(block) {
    this.block = block;
    this.element.className = `h2-block h2-${block.width}`;
    this.element.hidden = block.html === "";
    this.queue = this.queue
      .then(() => this.block === block && (block.spec ? this.drawChart(block.spec) : this.drawText(block.html)))
      .catch((error) => {
        this.clear();
        this.element.textContent = `This chart could not be drawn: ${error.message}`;
        console.error(error);
      });
    return this.queue;
  }

  drawText(html) {
    this.clear();
    this.element.innerHTML = html;
  }

  async drawChart(spec) {
    await vegaReady();
    this.width = this.element.clientWidth;
    if (!this.width) return this.clear(); // Hidden: the observer draws it when it appears.
    const { datasets, ...form } = fitted(spec, this.width);
    const shape = JSON.stringify(form);
    const fresh = (values) => (typeof values === "string" ? JSON.parse(values) : structuredClone(values));
    const rows = Object.fromEntries(Object.entries(datasets ?? {}).map(([name, values]) => [name, fresh(values)]));
    if (this.chart && shape === this.shape) {
      for (const [name, values] of Object.entries(rows)) this.chart.view.data(name, values);
      await this.chart.view.resize().runAsync();
      return;
    }
    const canvas = document.createElement("div");
    const chart = await window.vegaEmbed(canvas, { ...form, datasets: rows }, { actions: false, renderer: "svg" });
    this.clear();
    this.element.replaceChildren(canvas);
    Object.assign(this, { chart, shape });
  }

  clear() {
    this.chart?.finalize();
    this.chart = null;
  }

  remove() {
    this.observer.disconnect();
    this.clear();
    this.element.remove();
  }
}

class Panel {
  constructor(element) {
    this.element = element;
    this.slots = [];
    element.classList.add("h2-panel", "mathjax_ignore");
  }

  // Takes each block as JSON. `data-drawn` counts finished redraws, which lets tests and benchmarks wait for one.
  async show(texts) {
    for (const slot of this.slots.splice(texts.length)) slot.remove();
    this.element.classList.toggle("h2-previewing", texts.at(-1)?.startsWith(PREVIEW_MARK) ?? false);
    const drawings = texts.map((text, index) => {
      const slot = (this.slots[index] ??= new Slot(this.element.appendChild(document.createElement("div"))));
      if (text === slot.text) return slot.queue;
      slot.text = text;
      return slot.show(JSON.parse(text));
    });
    await Promise.all(drawings);
    this.element.dataset.drawn = Number(this.element.dataset.drawn ?? 0) + 1;
  }
}
