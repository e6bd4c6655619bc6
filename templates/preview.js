// Starts the live preview, after the scripts of preview/: adds the panel, and follows the server's page and error.
const RETRY_MILLISECONDS = 1000;
const given = JSON.parse(document.currentScript.dataset.given);
const panel = new Panel(given);
// The digest of the page on the screen. Until the first patch, its figures are not known as the server wrote them.
let shownPage = null;
let shownError = "null";
let patches = 0;
// Puts the reader back at the section that was left, once the next edition has a page.
let backToSection = null;

function showError(error, note = "") {
  if (JSON.stringify([error, note]) === shownError) return;
  shownError = JSON.stringify([error, note]);
  document.getElementById("build-error")?.remove();
  if (!error) return;
  const box = Object.assign(document.createElement("div"), { id: "build-error", tabIndex: 0 });
  box.setAttribute("role", "alert");
  box.setAttribute("data-preview", "");
  for (const [part, text] of Object.entries({ ...error, note })) {
    if (text) box.append(Object.assign(document.createElement("p"), { className: `preview-${part}`, textContent: text }), "\n");
  }
  document.body.append(box);
}

async function showPage() {
  const response = await fetch("/page");
  const wanted = new DOMParser().parseFromString(await response.text(), "text/html");
  // This may already be a later page than the one that was announced.
  const digest = JSON.parse(response.headers.get("ETag"));
  const isSameEdition = wanted.body.className === document.body.className;
  const isAsLoaded = shownPage === null && digest === given.state.page;
  const putBack = backToSection ?? (isSameEdition ? holdPlace() : holdSection());
  backToSection = wanted.body.className || isAsLoaded ? null : putBack;
  patchPage(wanted, { marked: isSameEdition && !isAsLoaded });
  shownPage = digest;
  if (isAsLoaded) return;
  putBack();
  const [patch, offset] = [++patches, scrollY];
  const arrivals = [document.fonts.ready, ...[...document.images].filter((image) => !image.complete).map((image) => image.decode())];
  Promise.allSettled(arrivals).then(() => patch === patches && offset === scrollY && putBack());
}

async function follow() {
  for (let seen = ""; ; ) {
    try {
      const state = await (await fetch(`/state?seen=${seen}`)).json();
      // A server that was started again has another token.
      if (state.run !== given.state.run) return location.reload();
      if (state.page !== shownPage) await showPage();
      panel.show(state);
      showError(state.error, state.stale && document.body.className ? "The page behind this is the last one that worked." : "");
      seen = state.revision;
    } catch {
      seen = "";
      showError({ cause: "The preview does not answer.", remedy: "Start it again in the terminal, and this page will follow." });
      await new Promise((resolve) => setTimeout(resolve, RETRY_MILLISECONDS));
    }
  }
}

const style = Object.assign(document.createElement("style"), { textContent: given.style });
style.setAttribute("data-preview", "");
document.currentScript.remove();
document.head.append(style);
// First in the order of the Tab key, since the document may have hundreds of links.
document.body.prepend(panel.element);
panel.show(given.state);
keepPlaceAcrossReloads();
follow();
