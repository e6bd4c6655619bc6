// The panel's controls. The server holds the values; a control differs from them only while its own request is under way.
// A pause in typing this long is taken for the end of a number.
const TYPING_MILLISECONDS = 350;
// Enough for any step of a slider, and too few to show the rounding in a sum of steps.
const SLIDER_DIGITS = 12;
const ARROW_STEPS = { ArrowUp: 1, ArrowDown: -1 };

const tidy = (number) => Number(number.toPrecision(SLIDER_DIGITS));
const isNumeral = (text) => text.trim() !== "" && Number.isFinite(Number(text));
const copyOf = (root, name) => root.querySelector(`template[data-part="${name}"]`).content.firstElementChild.cloneNode(true);
const setText = (element, text) => element.textContent === text || (element.textContent = text);

// An alert is announced when it appears, so it exists only while it has something to say.
function showAlert(holder, text) {
  if (holder.textContent === text) return;
  const alert = Object.assign(document.createElement("p"), { textContent: text });
  alert.setAttribute("role", "alert");
  holder.replaceChildren(...(text ? [alert] : []));
}

class Control {
  // The text that is waiting to be sent, the number of requests under way, and the server's text when last seen.
  unsent = null;
  requests = 0;
  known = null;
  fault = "";

  constructor(panel, row, id) {
    Object.assign(this, { panel, row, element: copyOf(panel.element, "control") });
    [this.box, this.slider] = this.element.querySelectorAll("input");
    Object.assign(this.box, { id, name: row.name });
    this.part("symbol").htmlFor = id;
    this.box.setAttribute("aria-label", row.name);
    this.slider.setAttribute("aria-label", `${row.name}, slider`);
    for (const name of ["meaning", "critical", "fault"]) this.part(name).id = `${id}-${name}`;
    for (const input of [this.box, this.slider]) input.setAttribute("aria-describedby", `${id}-meaning ${id}-critical ${id}-fault`);

    this.slider.addEventListener("input", () => this.step(this.slider.valueAsNumber));
    this.slider.addEventListener("change", () => this.step(this.slider.valueAsNumber));
    this.box.addEventListener("input", () => this.type());
    this.box.addEventListener("change", () => this.send(this.box.value));
    this.box.addEventListener("keydown", (event) => this.press(event));
  }

  part(name) {
    return this.element.querySelector(`.preview-${name}`);
  }

  type() {
    clearTimeout(this.typing);
    this.unsent = this.box.value;
    this.typing = setTimeout(() => this.flush(), TYPING_MILLISECONDS);
  }

  press(event) {
    if (event.key === "Enter") this.send(this.box.value);
    if (event.key === "Escape") this.send((this.box.value = this.row.saved));
    if (!(event.key in ARROW_STEPS)) return;
    event.preventDefault();
    const steps = ARROW_STEPS[event.key];
    if (isNumeral(this.box.value)) return this.stepFrom(Number(this.box.value), steps);
    // Only the server knows what 2*pi comes to. Text that it refuses is left to be corrected.
    this.panel.inTurn(async () => {
      await this.transmit();
      if (this.fault) return;
      this.stepFrom(isNumeral(this.box.value) ? Number(this.box.value) : this.number, steps);
      await this.transmit();
    });
  }

  stepFrom(number, steps) {
    const next = number + steps * this.row.slider.step;
    this.step(Math.abs(next) < this.row.slider.step / 10 ** SLIDER_DIGITS ? 0 : next);
  }

  step(number) {
    this.box.value = tidy(number);
    this.send(this.box.value);
  }

  send(text) {
    if (isNumeral(text)) this.slider.value = Number(text);
    this.unsent = text;
    this.flush();
  }

  // Only the latest text goes out when its turn comes, so a fast drag sends few requests.
  flush() {
    clearTimeout(this.typing);
    this.panel.inTurn(() => this.transmit());
  }

  async transmit() {
    const text = this.unsent;
    if (text === null) return;
    this.unsent = null;
    this.requests++;
    const { refusal, state } = await this.panel.post("/set", { values: { [this.row.name]: text } });
    this.requests--;
    this.fault = refusal ? `${refusal.cause} ${refusal.remedy}` : "";
    this.known = state?.values[this.row.name]?.text ?? this.known;
    this.panel.tell("");
    this.panel.show(state);
  }

  forget() {
    clearTimeout(this.typing);
    Object.assign(this, { unsent: null, known: null, fault: "" });
  }

  show(row, { text, number }, marks) {
    if (JSON.stringify(row.slider) !== JSON.stringify(this.row.slider) || !this.ends) this.ends = [row.slider.low, row.slider.high];
    this.row = row;
    setText(this.part("symbol"), row.symbol);
    setText(this.part("meaning"), row.meaning);
    setText(this.part("was"), text === row.saved ? "" : `was ${row.saved}`);
    if (this.unsent === null && !this.requests) this.showValue(text, number);
    this.showMarks(marks);
    this.box.setAttribute("aria-invalid", Boolean(this.fault));
    showAlert(this.part("fault"), this.fault);
  }

  showValue(text, number) {
    const isNews = text !== this.known;
    if (isNews) this.fault = "";
    // 1.20 may be on its way to 1.205, and must not turn into 1.2 under the fingers.
    if (isNews || !(this.fault || document.activeElement === this.box)) this.box.value = text;
    Object.assign(this, { known: text, number });
    // The slider only ever widens to take in a typed value, or it would shrink during a drag.
    const { step } = this.row.slider;
    const [below, above] = [Math.floor, Math.ceil].map((round) => tidy(round(tidy(number / step)) * step));
    this.ends = [Math.min(this.ends[0], below), Math.max(this.ends[1], above)];
    Object.assign(this.slider, { min: this.ends[0], max: this.ends[1], step, value: number });
    this.slider.setAttribute("aria-valuetext", text);
  }

  showMarks(marks) {
    const [low, high] = this.ends;
    const ticks = marks.filter(({ value }) => low <= value && value <= high).map(({ value }) => {
      const tick = document.createElement("i");
      tick.style.left = `${(100 * (value - low)) / (high - low)}%`;
      return tick;
    });
    this.part("ticks").replaceChildren(...ticks);
    const words = marks.map(({ change, text }) => `${change} at\u00a0${text}`).join(", ");
    setText(this.part("critical"), words);
  }
}

class Panel {
  controls = new Map();
  queue = Promise.resolve();
  message = "";
  // The changes of edition that the server has not yet confirmed.
  switches = 0;

  constructor({ markup, token }) {
    this.token = token;
    this.element = document.createRange().createContextualFragment(markup).firstElementChild;
    this.part("editions").addEventListener("change", ({ target }) => this.switchTo(target.value));
    this.part("save").addEventListener("click", () => this.save());
    this.part("reset").addEventListener("click", () => this.reset());
    this.part("copy").addEventListener("click", () => this.copy());
    this.part("fold").addEventListener("click", () => this.fold());
    // The foot grows when it has more to say, and must not cover the control that is in use.
    const keepInView = () => document.activeElement?.closest(".preview-control")?.scrollIntoView({ block: "nearest" });
    new ResizeObserver(keepInView).observe(this.part("scroll"));
  }

  part(name) {
    return this.element.querySelector(`.preview-${name}`);
  }

  // One request at a time, so that the last value chosen is the last to arrive, and Save comes after it.
  inTurn(work) {
    this.queue = this.queue.then(work).catch(reportError);
  }

  async post(path, body) {
    const headers = { "Content-Type": "application/json", "X-Preview-Token": this.token };
    try {
      return await (await fetch(path, { method: "POST", headers, body: JSON.stringify(body) })).json();
    } catch {
      return { refusal: { cause: "The preview does not answer.", remedy: "See whether it still runs in the terminal." } };
    }
  }

  switchTo(edition) {
    this.switches++;
    this.inTurn(async () => {
      await this.request("/set", { edition });
      this.switches--;
      this.show();
    });
  }

  async request(path, body) {
    const { refusal, message, state } = await this.post(path, body);
    const place = refusal?.where ? `${refusal.where}: ` : "";
    this.tell(message ?? "", refusal ? `${place}${refusal.cause} ${refusal.remedy}` : "");
    this.show(state);
  }

  tell(message, refusal = "") {
    this.message = message;
    showAlert(this.part("refusal"), refusal);
  }

  save() {
    for (const control of this.controls.values()) control.flush();
    this.inTurn(() => {
      const faulty = [...this.controls.values()].find((control) => control.fault);
      if (!faulty) return this.request("/save", {});
      this.tell("", `Nothing was written: correct ${faulty.row.name} first.`);
      faulty.box.focus();
    });
  }

  reset() {
    for (const control of this.controls.values()) control.forget();
    this.inTurn(() => this.request("/set", { reset: true }));
  }

  async copy() {
    getSelection().selectAllChildren(this.part("line"));
    try {
      await navigator.clipboard.writeText(this.state.line);
      this.tell("Copied.");
    } catch {
      this.tell("The options are selected: copy them from there.");
    }
    this.show();
  }

  fold() {
    const isFolded = this.element.toggleAttribute("data-folded");
    this.part("fold").setAttribute("aria-expanded", !isFolded);
  }

  // Answers arrive by two routes, so an older state may come second.
  show(state) {
    if (state && !(state.revision < this.state?.revision)) this.state = state;
    const { rows, values, marks, edition, busy } = this.state;
    this.layOut(rows);
    for (const row of rows) this.controls.get(row.name)?.show(row, values[row.name], marks[row.name] ?? []);
    if (!this.switches) for (const choice of this.part("editions").elements) choice.checked = choice.value === edition;
    this.element.toggleAttribute("data-busy", busy);
    this.showWarnings(this.state.warnings);
    this.showFoot(this.state);
  }

  layOut(rows) {
    const layout = JSON.stringify(rows.map((row) => [row.name, row.title, row.slider ? "" : row.saved]));
    if (layout === this.layout) return;
    this.layout = layout;
    this.controls.clear();
    const groups = new Map();
    for (const [index, row] of rows.entries()) {
      if (!groups.has(row.owner)) groups.set(row.owner, this.group(row));
      if (row.slider) this.controls.set(row.name, new Control(this, row, `preview-${index}`));
      groups.get(row.owner).append(this.controls.get(row.name)?.element ?? this.borrowed(row));
    }
    this.part("groups").replaceChildren(...groups.values());
  }

  group({ owner, title }) {
    const group = copyOf(this.element, "group");
    group.querySelector("b").textContent = owner;
    group.querySelector("span").textContent = title;
    return group;
  }

  borrowed({ symbol, saved }) {
    const line = copyOf(this.element, "borrowed");
    line.querySelector("i").textContent = symbol;
    line.querySelector("code").textContent = saved;
    return line;
  }

  showWarnings(warnings) {
    const [summary, list] = this.part("warnings").children;
    this.part("warnings").hidden = !warnings.length;
    setText(summary, warnings.length === 1 ? "1 warning" : `${warnings.length} warnings`);
    setText(list, warnings.join("\n\n"));
  }

  showFoot({ rows, tried, file, line }) {
    const isBundled = line !== null;
    this.element.toggleAttribute("data-tried", tried.length > 0);
    this.part("none").hidden = rows.length > 0 || !file;
    this.part("buttons").hidden = !rows.length;
    this.part("save").hidden = isBundled;
    this.part("copy").hidden = this.part("line").hidden = !line;
    setText(this.part("line"), line ?? "");
    const count = tried.length === 1 ? "1 value is" : `${tried.length} values are`;
    const unsaved = isBundled ? "A bundled project takes these options:" : `${count} not yet in ${file}.`;
    const settled = rows.length ? "No value is changed." : "";
    setText(this.part("status"), this.message || (tried.length ? unsaved : settled));
  }
}
