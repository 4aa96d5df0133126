// Asks the kernel to replace a preview once it can. It may have been ready before the page loaded.
function askWhenReady(model) {
  const ask = () => model.get("ready") && model.send({ event: "ready" });
  model.on("change:ready", ask);
  ask();
}
