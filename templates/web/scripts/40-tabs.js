// Tabsets, and links to what lies in a hidden tab or a closed callout.

const showPanel = new WeakMap();

function makeTabs(tabset, number) {
  const panels = all(":scope > .tab-panel", tabset);
  if (!panels.length) return;
  const tabs = panels.map((panel, index) => {
    const id = `tabs-${number}-${index}`;
    const title = panel.querySelector(".tab-title");
    panel.id = id;
    panel.setAttribute("role", "tabpanel");
    panel.setAttribute("aria-labelledby", `${id}-tab`);
    const attributes = { id: `${id}-tab`, type: "button", role: "tab", "aria-controls": id };
    return make("button", attributes, title.textContent.trim());
  });
  const select = rove(tabs, (chosen) => {
    tabs.forEach((tab, index) => {
      tab.setAttribute("aria-selected", tab === chosen);
      panels[index].classList.toggle("away", tab !== chosen);
    });
  });
  tabs.forEach((tab, index) => {
    tab.addEventListener("click", () => select(tab));
    showPanel.set(panels[index], () => select(tab));
  });
  panels[0].before(make("div", { role: "tablist" }, ...tabs));
}

function revealTarget() {
  const target = document.querySelector(":target");
  if (!target?.closest(".away, details:not([open])")) return;
  for (let around = target; around; around = around.parentElement) {
    showPanel.get(around)?.();
    if (around.tagName === "DETAILS") around.open = true;
  }
  target.scrollIntoView();
}

onReady(() => all(".tabs").forEach(makeTabs));
addEventListener("load", revealTarget);
addEventListener("hashchange", revealTarget);
