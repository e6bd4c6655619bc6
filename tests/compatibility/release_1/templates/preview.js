(async (page) => {
  history.scrollRestoration = "manual";
  const restore = () => scrollTo(0, Number(sessionStorage.getItem("scroll") ?? 0));
  if (sessionStorage.getItem("scroll") !== null) {
    restore();
    // Pictures and fonts arrive a moment later and change the height of the page.
    addEventListener("load", () => document.fonts.ready.then(restore));
  }
  addEventListener("pagehide", () => sessionStorage.setItem("scroll", scrollY));

  const showError = (error) => {
    document.getElementById("build-error")?.remove();
    if (!error) return;
    const box = document.createElement("div");
    box.id = "build-error";
    box.setAttribute("role", "alert");
    box.style.cssText = "position:fixed;inset:0 0 auto;z-index:9;padding:1em;background:#7a1616;color:#fff;" +
      "font:15px/1.5 monospace;white-space:pre-wrap;max-height:60vh;overflow:auto";
    box.textContent = [error.where, error.source && `    ${error.source}`, error.cause, error.remedy].filter(Boolean).join("\n");
    document.body.append(box);
  };

  for (let seen = ""; ; ) {
    try {
      const status = await (await fetch(`/status?seen=${seen}`)).json();
      if (status.page !== page) return location.reload();
      showError(status.error);
      seen = status.turn;
    } catch {
      seen = "";
      await new Promise((resolve) => setTimeout(resolve, 1000));
    }
  }
})(document.currentScript.dataset.page);
