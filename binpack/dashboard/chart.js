// Draws a Plotly figure. Unlike st.plotly_chart it keeps the 3D camera, reports clicks on 3D points,
// and plays a figure's frames in the browser.

const FRAME_MILLISECONDS = 60;
const PLAY_FRAMES = 150; // a whole replay takes about this many steps
const cameras = (window.binpackCameras ??= new Map()); // by the chart's name, so they outlive a page switch

function loadPlotly(source) {
  return (window.binpackPlotly ??= new Promise((resolve, reject) => {
    const script = Object.assign(document.createElement("script"), { src: source, onload: resolve, onerror: reject });
    document.head.append(script);
  }));
}

// Figures are made for a light page; their ink becomes the theme's text colour.
function themed(view) {
  const style = getComputedStyle(view.plot);
  const figure = JSON.parse(view.data.figure.replaceAll(view.data.ink, style.color));
  figure.layout.font.family = style.fontFamily;
  return figure;
}

async function draw(view) {
  const { data, layout } = view.figure;
  const frame = view.figure.frames?.[view.slider.value];
  const traces = data.map((trace, index) => ({ ...trace, ...frame?.data[index] }));
  if (frame) view.label.textContent = `Generation ${frame.name}`;
  const scene = layout.scene && { ...layout.scene, camera: cameras.get(view.data.name) ?? fitted(view, layout.scene.camera) };
  await Plotly.react(view.plot, traces, { ...layout, ...(scene && { scene }), height: view.data.height }, {
    displaylogo: false,
    scrollZoom: false, // The wheel scrolls the page.
    displayModeBar: scene ? "hover" : false,
    modeBarButtons: [["zoom3d", "pan3d", "tableRotation", "resetCameraLastSave3d", "toImage"]],
  });
  if (!view.listening) listen(view);
  view.plot.dataset.drawn = Number(view.plot.dataset.drawn ?? 0) + 1;
}

// Plotly fits a scene to the height alone, so step back when the chart is narrow.
function fitted(view, camera) {
  const back = Math.max(1, (1.05 * view.data.height) / view.plot.clientWidth);
  const { x, y, z } = camera.eye;
  return { ...camera, eye: { x: x * back, y: y * back, z: z * back } };
}

function listen(view) {
  const { plot } = view;
  view.listening = true;
  const keepCamera = (change) => change["scene.camera"] && cameras.set(view.data.name, change["scene.camera"]);
  plot.on("plotly_relayouting", keepCamera);
  plot.on("plotly_relayout", keepCamera);

  // In 3D, plotly_click also fires at the start of a drag, and again at every redraw until the release.
  const choose = (id) => id !== undefined && view.data.clickable && view.send("clicked", id);
  let hovered, pressed;
  plot.on("plotly_click", (event) => view.figure.layout.scene || choose(event.points[0].customdata));
  plot.on("plotly_hover", (event) => {
    hovered = event.points[0].customdata;
    plot.style.cursor = hovered !== undefined && view.data.clickable ? "pointer" : "";
  });
  plot.on("plotly_unhover", () => ([hovered, plot.style.cursor] = [undefined, ""]));
  plot.addEventListener("pointerdown", (event) => (pressed = event), true);
  plot.addEventListener("pointerup", (event) => {
    const still = pressed && Math.hypot(event.x - pressed.x, event.y - pressed.y) < 5;
    if (still && view.figure.layout.scene && event.target.tagName === "CANVAS") setTimeout(() => choose(hovered), 80);
  }, true);
}

function setUpPlayer(view) {
  const report = () => view.send("frame", view.figure.frames[view.slider.value].name);
  const pause = () => {
    view.playing = false;
    view.button.textContent = "Play";
  };
  const play = async () => {
    const last = Number(view.slider.max);
    if (Number(view.slider.value) === last) view.slider.value = 0;
    [view.playing, view.button.textContent] = [true, "Pause"];
    while (view.playing && view.plot.isConnected && Number(view.slider.value) < last) {
      // Most of the progress comes early, so the first generations go one at a time.
      const at = Number(view.slider.value);
      view.slider.value = at + Math.max(1, Math.round(Math.min(at / 15, (1.5 * last) / PLAY_FRAMES)));
      await draw(view);
      await new Promise((resolve) => setTimeout(resolve, FRAME_MILLISECONDS));
    }
    pause();
    if (view.plot.isConnected) report();
  };
  view.button.onclick = () => (view.playing ? pause() : play());
  view.slider.oninput = () => (pause(), draw(view));
  view.slider.onchange = report;
}

function createView(root) {
  root.innerHTML = `<div class="plot" role="img"></div><div class="player" hidden>
    <button type="button">Play</button><input type="range" min="0" value="0" aria-label="Generation"><output></output></div>`;
  const [plot, player, button, slider, label] = [".plot", ".player", "button", "input", "output"].map((s) => root.querySelector(s));
  const view = { plot, player, button, slider, label };
  setUpPlayer(view);
  view.resizer = new ResizeObserver(() => view.listening && plot.clientWidth && Plotly.Plots.resize(plot));
  view.resizer.observe(plot);
  return view;
}

export default function ({ data, parentElement, setTriggerValue }) {
  const root = parentElement.querySelector(".binpack-chart");
  const view = (root.view ??= createView(root));
  Object.assign(view, { data, send: setTriggerValue });
  view.plot.style.height = `${data.height}px`;
  view.plot.dataset.name = data.name;
  view.plot.ariaLabel = data.description;
  loadPlotly(data.plotly).then(() => {
    if (view.data !== data || !view.plot.isConnected) return;
    view.figure = themed(view);
    const frames = view.figure.frames ?? [];
    view.player.hidden = !frames.length;
    view.slider.max = frames.length - 1;
    if (!view.playing) view.slider.value = frames.findIndex((frame) => frame.name === data.frame);
    return draw(view);
  });
  return () => {
    view.resizer.disconnect();
    window.Plotly?.purge(view.plot); // Browsers allow only a few WebGL contexts at a time.
    root.view = undefined;
  };
}
