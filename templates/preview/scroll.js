// Keeps the reader's place. When text above it grows or shrinks, the top margin takes up the difference, so neither the
// passage nor the scroll bar moves during a drag. The margin is given back when the reader next scrolls.
const PASSAGES = "main :is(p, li, tr, h1, h2, h3, .equation, .float):not(nav *, figure *)";
// Where on the screen the eye is taken to rest, as a share of its height.
const READING_LINE = 1 / 3;
let slack = 0;
let heldAt = 0;

function setSlack(pixels) {
  slack = pixels;
  heldAt = scrollY;
  document.body.style.marginTop = pixels ? `${pixels}px` : "";
}

// Returns the function that puts the passage back, which may be called again as pictures arrive.
function holdPlace() {
  const offset = scrollY;
  const distance = ({ top, bottom }) => Math.max(top - innerHeight * READING_LINE, innerHeight * READING_LINE - bottom, 0);
  const passages = [...document.querySelectorAll(PASSAGES)].map((element) => ({ element, box: element.getBoundingClientRect() }));
  const nearby = passages.filter(({ box }) => box.height && distance(box) < innerHeight).sort((a, b) => distance(a.box) - distance(b.box));
  return () => {
    const kept = nearby.find(({ element }) => element.isConnected);
    if (offset && kept) {
      const moved = kept.element.getBoundingClientRect().top + scrollY - (kept.box.top + offset);
      setSlack(slack - moved);
    }
    scrollTo(scrollX, offset);
    heldAt = scrollY;
  };
}

// Another edition has other passages, but shares most headings and questions.
function holdSection() {
  const named = [...document.querySelectorAll("main :is(h1, h2, h3, .question)[id]")];
  const above = named.map((element) => [element.id, element.getBoundingClientRect().top]).filter(([, top]) => top < innerHeight / 2);
  const isAtTop = scrollY === 0;
  return () => {
    setSlack(0);
    const [id, top] = above.findLast(([id]) => document.getElementById(id)) ?? [];
    if (isAtTop || !id) scrollTo(0, 0);
    else scrollBy(0, document.getElementById(id).getBoundingClientRect().top - Math.max(top, 0));
  };
}

function giveBackSlack(event) {
  if (!slack || (event.type !== "wheel" && event.target.closest?.("[data-preview]"))) return;
  const offset = scrollY - slack;
  setSlack(0);
  scrollTo(scrollX, offset);
}

function keepPlaceAcrossReloads() {
  history.scrollRestoration = "manual";
  const restore = () => scrollTo(0, Number(sessionStorage.getItem("scroll")));
  if (sessionStorage.getItem("scroll") !== null) {
    restore();
    // Pictures and fonts arrive a moment later and change the height of the page.
    addEventListener("load", () => document.fonts.ready.then(restore));
  }
  addEventListener("pagehide", () => sessionStorage.setItem("scroll", scrollY - slack));
}

for (const type of ["wheel", "pointerdown", "keydown"]) addEventListener(type, giveBackSlack, { capture: true, passive: true });
addEventListener("scroll", () => slack && scrollY !== heldAt && setSlack(0));
