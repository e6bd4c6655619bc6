for (const figure of document.querySelectorAll(".motion")) {
  const { x, y, t, tail } = JSON.parse(figure.dataset.motion);
  const [line, head, play, pause, speed, clock] =
    ["polyline", "circle", "[name=play]", "[name=pause]", "[name=speed]", ".clock"].map((s) => figure.querySelector(s));
  const pointsPerSecond = x.length / 40;
  let position = 0, previous = null, request = null;

  const show = () => {
    const last = Math.floor(position), points = [];
    for (let i = Math.max(0, last - tail); i <= last; i++) points.push(`${x[i]},${y[i]}`);
    line.setAttribute("points", points.join(" "));
    head.setAttribute("cx", x[last]);
    head.setAttribute("cy", y[last]);
    clock.textContent = `time ${t[last]}`;
  };
  const advance = (now) => {
    // The preview replaces figures.
    if (!figure.isConnected) return;
    position = (position + ((now - (previous ?? now)) / 1000) * pointsPerSecond * 2 ** speed.value) % x.length;
    previous = now;
    show();
    request = requestAnimationFrame(advance);
  };
  const setPlaying = (playing) => {
    cancelAnimationFrame(request);
    previous = null;
    play.disabled = playing;
    pause.disabled = !playing;
    (playing ? pause : play).focus();
    if (playing) request = requestAnimationFrame(advance);
  };
  play.addEventListener("click", () => setPlaying(true));
  pause.addEventListener("click", () => setPlaying(false));
  show();
}
