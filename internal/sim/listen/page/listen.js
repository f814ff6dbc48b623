// An audio element would buffer seconds of the stream, so the page schedules the samples itself.

const sampleRate = 48000;
const headerBytes = 44;
const bytesPerFrame = 4;
/** The frames that are buffered against late packets, and the most that may pile up. */
const usualLead = 0.3 * sampleRate;
const longestLead = 0.8 * sampleRate;

const button = /** @type {HTMLButtonElement} */ (document.getElementById("listen"));
const playing = /** @type {HTMLElement} */ (document.getElementById("playing"));
const advice = /** @type {HTMLElement} */ (document.getElementById("advice"));
const canvas = /** @type {HTMLCanvasElement} */ (document.getElementById("spectrum"));

const context = new AudioContext({ sampleRate });
/** All that the page plays passes through this. */
export const output = new AnalyserNode(context, { fftSize: 4096, maxDecibels: -25, minDecibels: -90 });
output.connect(context.destination);

/** The frame of the context's clock at which the next samples begin. */
let nextFrame = 0;

/** @param {DataView} samples 16-bit stereo */
function schedule(samples) {
  const now = Math.ceil(context.currentTime * sampleRate);
  if (nextFrame <= now) nextFrame = now + usualLead;
  const length = Math.min(samples.byteLength / bytesPerFrame, now + longestLead - nextFrame);
  if (context.state !== "running" || length <= 0) return;

  const buffer = context.createBuffer(2, length, sampleRate);
  for (const channel of [0, 1]) {
    const values = buffer.getChannelData(channel);
    for (let i = 0; i < length; i++) values[i] = samples.getInt16(i * bytesPerFrame + 2 * channel, true) / 32768;
  }
  const source = new AudioBufferSourceNode(context, { buffer });
  source.connect(output);
  source.start(nextFrame / sampleRate);
  nextFrame += length;
}

/** Plays the stream until it ends. */
async function receive() {
  const response = await fetch("stream.wav");
  if (!response.ok || !response.body) return;
  const reader = response.body.getReader();
  let pending = new Uint8Array();
  let toSkip = headerBytes;
  for (;;) {
    const { value } = await reader.read();
    if (!value) return;
    const skipped = Math.min(toSkip, value.length);
    toSkip -= skipped;
    const bytes = new Uint8Array(pending.length + value.length - skipped);
    bytes.set(pending);
    bytes.set(value.subarray(skipped), pending.length);
    const whole = bytes.length - (bytes.length % bytesPerFrame);
    schedule(new DataView(bytes.buffer, 0, whole));
    pending = bytes.slice(whole);
  }
}

async function showPlaying() {
  const response = await fetch("playing");
  const line = (await response.text()) || "Silence";
  if (playing.textContent !== line) playing.textContent = line;
}

function showButton() {
  button.textContent = context.state === "running" ? "Mute" : "Listen";
}

function drawSpectrum() {
  const bars = 40;
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  const levels = new Uint8Array(output.frequencyBinCount);
  if (context.state === "running") output.getByteFrequencyData(levels);
  const binOf = (/** @type {number} */ bar) => Math.floor(6 * 2 ** (bar / 6)); // six bars an octave, from 70 Hz
  const width = canvas.width / bars;
  pen.clearRect(0, 0, canvas.width, canvas.height);
  pen.fillStyle = getComputedStyle(canvas).color;
  for (let bar = 0; bar < bars; bar++) {
    const level = Math.max(...levels.subarray(binOf(bar), binOf(bar + 1) + 1)) / 255;
    const height = Math.max(4, level * canvas.height);
    pen.fillRect(bar * width + 3, canvas.height - height, width - 6, height);
  }
  requestAnimationFrame(drawSpectrum);
}

// A browser starts the context suspended, unless it lets this page play without a click.
button.addEventListener("click", () => (context.state === "running" ? context.suspend() : context.resume()));
context.addEventListener("statechange", showButton);
showButton();
drawSpectrum();

// A failed request means that the sandbox has stopped, which the stream's end reports.
const polling = setInterval(() => showPlaying().catch(() => {}), 500);
receive().catch(() => {}).then(() => {
  clearInterval(polling);
  playing.textContent = "The sandbox has stopped";
  advice.textContent = "Start it again, and open the new link that it prints.";
  button.disabled = true;
  return context.close();
});
