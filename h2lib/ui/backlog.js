// Tells the outputs which of them are waiting, and the kernel when the controls have stood still.

const PAUSE_MS = 150; // After this long, quick outputs that are out of view catch up.
const REST_MS = 400; // And after this long, slow ones.

export default {
  initialize({ model }) {
    keepListening(model);
    const all = (window.h2Waiting ??= new Set());
    let own = [];
    let timer;
    let movedAt = performance.now();
    const follow = () => {
      const waiting = model.get("waiting");
      own.forEach((key) => all.delete(key));
      own = Object.keys(waiting);
      own.forEach((key) => all.add(key));
      window.dispatchEvent(new Event("h2-waiting"));
      clearTimeout(timer);
      if (!own.length) return;
      const dueAt = movedAt + (Object.values(waiting).every(Boolean) ? REST_MS : PAUSE_MS);
      timer = setTimeout(() => model.send({ changes: model.get("changes") }), dueAt - performance.now());
    };
    model.on("change:changes", () => {
      movedAt = performance.now();
      follow();
    });
    model.on("change:waiting", follow);
    follow();
  },
};
