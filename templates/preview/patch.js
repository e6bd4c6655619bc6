// Turns the document on the screen into a newer one, touching only what differs, and marks that for a moment.
const CHANGED = "data-preview-changed";
const WORDS = "data-preview-words";
const MARK_MILLISECONDS = 2500;
// Longer lists than this many pairs allow are matched by position.
const MOST_PAIRS = 4e6;
const SCORE = { equal: 6, alike: 3, blank: 1 };

// Scripts draw on figures, so a figure is compared by what the server wrote, and is kept or replaced as a whole.
const originals = new WeakMap();
const isFigure = (node) => node.localName === "figure";
const isText = (node) => node.nodeType === Node.TEXT_NODE;
const source = (node) => (originals.get(node) ?? node).outerHTML ?? node.data;
const shape = (node) => (isText(node) ? "" : `${node.nodeName} ${node.id} ${node.getAttribute?.("class")}`);
const patchable = (parent) => [...parent.childNodes].filter((node) => node.localName !== "script" && !node.hasAttribute?.("data-preview"));
const scriptsOf = (page) => [...page.scripts].map((script) => script.outerHTML).join("");

// Pairs of indices, in order, with the greatest total score. An item without a partner is paired with null.
function align(oldCount, newCount, score) {
  if (oldCount * newCount > MOST_PAIRS) {
    const within = (index, count) => (index < count ? index : null);
    return Array.from({ length: Math.max(oldCount, newCount) }, (_, index) => [within(index, oldCount), within(index, newCount)]);
  }
  const best = Array.from({ length: oldCount + 1 }, () => new Int32Array(newCount + 1));
  for (let i = oldCount - 1; i >= 0; i--) {
    for (let j = newCount - 1; j >= 0; j--) best[i][j] = Math.max(best[i + 1][j], best[i][j + 1], best[i + 1][j + 1] + score(i, j));
  }
  const pairs = [];
  for (let i = 0, j = 0; i < oldCount || j < newCount; ) {
    const gain = i < oldCount && j < newCount ? score(i, j) : 0;
    if (gain && best[i][j] === best[i + 1][j + 1] + gain) pairs.push([i++, j++]);
    else if (j === newCount || (i < oldCount && best[i][j] === best[i + 1][j])) pairs.push([i++, null]);
    else pairs.push([null, j++]);
  }
  return pairs;
}

class Patch {
  // What to mark: elements, and texts with what they said before.
  elements = [];
  texts = [];
  // Short stand-ins for long strings, which are compared many times.
  numbers = new Map();

  numbered(text) {
    if (!this.numbers.has(text)) this.numbers.set(text, this.numbers.size);
    return this.numbers.get(text);
  }

  described(node) {
    return { node, source: this.numbered(source(node)), shape: this.numbered(shape(node)), isBlank: isText(node) && !node.data.trim() };
  }

  children(live, wanted) {
    const [olds, news] = [live, wanted].map((parent) => patchable(parent).map((node) => this.described(node)));
    const score = (i, j) => {
      if (olds[i].shape !== news[j].shape) return 0;
      if (olds[i].isBlank || news[j].isBlank) return SCORE.blank;
      return olds[i].source === news[j].source ? SCORE.equal : SCORE.alike;
    };
    let previous = null;
    for (const [i, j] of align(olds.length, news.length, score)) {
      if (j === null) olds[i].node.remove();
      else if (i === null) previous = this.insert(news[j].node, live, previous);
      else previous = olds[i].source === news[j].source ? olds[i].node : this.update(olds[i].node, news[j].node);
    }
  }

  insert(wanted, parent, previous) {
    const added = document.importNode(wanted, true);
    // The panel stays first in the body.
    const start = parent.firstChild?.id === "preview-panel" ? parent.firstChild.nextSibling : parent.firstChild;
    parent.insertBefore(added, previous ? previous.nextSibling : start);
    this.note(added, "");
    return added;
  }

  update(live, wanted) {
    if (isFigure(live)) return this.figure(live, wanted);
    if (live.nodeType === Node.ELEMENT_NODE) {
      copyAttributes(live, wanted);
      this.children(live, wanted);
    } else {
      this.note(live, live.data);
      live.data = wanted.data;
    }
    return live;
  }

  figure(live, wanted) {
    const [oldSource, oldCaption] = [live.querySelector("img")?.src, live.querySelector("figcaption")];
    const renewed = renew(live, wanted);
    const [picture, caption] = ["img", "figcaption"].map((name) => renewed.querySelector(name));
    if (picture?.src !== oldSource || !picture) this.note(picture ?? renewed);
    if (oldCaption && caption) caption.replaceWith(this.update(oldCaption, caption));
    return renewed;
  }

  note(node, before) {
    if (isText(node)) this.texts.push([node, before]);
    else if (node.nodeType === Node.ELEMENT_NODE) this.elements.push(node);
  }

  mark() {
    for (const element of this.elements) element.setAttribute(CHANGED, "");
    for (const [text, before] of this.texts) {
      if (text.parentNode instanceof HTMLElement) markWords(text, before);
      else text.parentNode.setAttribute(CHANGED, "");
    }
  }
}

function copyAttributes(live, wanted) {
  for (const name of live.getAttributeNames()) if (!wanted.hasAttribute(name)) live.removeAttribute(name);
  for (const { name, value } of wanted.attributes) if (live.getAttribute(name) !== value) live.setAttribute(name, value);
}

// The old picture's element moves over, since it goes on showing until the new picture is ready.
function renew(figure, wanted) {
  const renewed = document.importNode(wanted, true);
  const [oldPicture, newPicture] = [figure, renewed].map((each) => each.querySelector("img"));
  if (oldPicture && newPicture) {
    copyAttributes(oldPicture, newPicture);
    newPicture.replaceWith(oldPicture);
  }
  figure.replaceWith(renewed);
  return renewed;
}

function markWords(text, before) {
  const [olds, news] = [before, text.data].map((words) => words.match(/\S+|\s+/g) ?? []);
  const pairs = align(olds.length, news.length, (i, j) => (news[j].trim() && olds[i] === news[j] ? SCORE.equal : 0));
  const unmatched = new Set(pairs.filter(([i]) => i === null).map(([, j]) => j));
  const pieces = [];
  for (const [j, words] of news.entries()) {
    // A space is marked only between two marked words.
    const isNew = words.trim() ? unmatched.has(j) : unmatched.has(j - 1) && unmatched.has(j + 1);
    if (pieces.at(-1)?.isNew === isNew) pieces.at(-1).words += words;
    else pieces.push({ isNew, words });
  }
  if (!pieces.some((piece) => piece.isNew)) return;
  text.replaceWith(...pieces.map(({ isNew, words }) => (isNew ? markedSpan(words) : words)));
}

function markedSpan(words) {
  const span = document.createElement("span");
  span.setAttribute(CHANGED, "");
  span.setAttribute(WORDS, "");
  span.textContent = words;
  return span;
}

function clearMarks() {
  for (const element of document.querySelectorAll(`[${CHANGED}]`)) {
    const parent = element.parentNode;
    element.removeAttribute(CHANGED);
    if (!element.hasAttribute(WORDS)) continue;
    element.replaceWith(element.textContent);
    parent.normalize();
  }
}

// The page's script sets every animation going, so before it runs again none may be left that it has already seen.
function runScripts(wanted, seenAnimations) {
  for (const figure of seenAnimations.filter((each) => each.isConnected)) {
    const original = originals.get(figure);
    originals.set(renew(figure, original), original);
  }
  for (const script of [...document.scripts]) script.remove();
  for (const inert of wanted.scripts) {
    const script = document.createElement("script");
    copyAttributes(script, inert);
    script.textContent = inert.textContent;
    document.body.append(script);
  }
}

let markTimer;
function patchPage(wanted, { marked }) {
  const animations = () => [...document.querySelectorAll("figure:has(.motion)")];
  const seenAnimations = animations();
  clearTimeout(markTimer);
  clearMarks();
  document.documentElement.lang = wanted.documentElement.lang;
  document.body.className = wanted.body.className;
  new Patch().children(document.head, wanted.head);
  const patch = new Patch();
  patch.children(document.body, wanted.body);
  const figures = wanted.querySelectorAll("figure");
  document.querySelectorAll("figure").forEach((figure, index) => originals.set(figure, figures[index].cloneNode(true)));
  const hasNewAnimation = animations().some((figure) => !seenAnimations.includes(figure));
  if (hasNewAnimation || scriptsOf(wanted) !== scriptsOf(document)) runScripts(wanted, seenAnimations);
  if (!marked) return;
  patch.mark();
  markTimer = setTimeout(clearMarks, MARK_MILLISECONDS);
}
