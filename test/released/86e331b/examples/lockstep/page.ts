import { Dot16, Dot32, fixed, i32, i64 } from "numeric-traits/backends";
import { elementary } from "numeric-traits/elementary";
import { BOX, createWorld, LAST_STEP, RADIUS, type Real } from "./simulation.js";
import { mountSwarm } from "./swarm-view.js";

const COLOURS = ["#2563eb", "#d97706", "#059669", "#db2777"];

/** Starts a world in the figure with this id, and returns the function that runs it up to a step and draws it. */
function mount<T>(id: string, N: Real<T>): (target: number) => void {
  const world = createWorld(N);
  const figure = document.getElementById(id) as HTMLElement;
  const canvas = figure.querySelector("canvas") as HTMLCanvasElement;
  const pen = canvas.getContext("2d") as CanvasRenderingContext2D;
  pen.scale(canvas.width / BOX, canvas.height / BOX);
  Object.assign(pen, { strokeStyle: "white", lineWidth: 0.2, lineCap: "round" });
  let step = 0;

  return (target) => {
    for (; step < target; step++) world.step();
    pen.clearRect(0, 0, BOX, BOX);
    for (const [index, particle] of world.particles.entries()) {
      // Drawing may use floats: nothing flows back into the state.
      const [x, y, angle] = [particle.x, particle.y, particle.angle].map(N.toNumber);
      pen.fillStyle = COLOURS[index % COLOURS.length];
      pen.beginPath();
      pen.arc(x, y, RADIUS, 0, 2 * Math.PI);
      pen.fill();
      pen.beginPath();
      pen.moveTo(x, y);
      pen.lineTo(x + 0.8 * RADIUS * Math.cos(angle), y + 0.8 * RADIUS * Math.sin(angle));
      pen.stroke();
    }
    (figure.querySelector(".step") as HTMLElement).textContent = `${step}`;
    (figure.querySelector(".hash") as HTMLElement).textContent = world.hash();
  };
}

const views = [mount("narrow", elementary(fixed(i32, Dot16))), mount("wide", elementary(fixed(i64, Dot32)))];
views.push(mountSwarm(document.getElementById("swarm") as HTMLElement));
const skip = document.querySelector("button") as HTMLButtonElement;
let shown = 0;

function frame(): void {
  shown = Math.min(shown + 3, LAST_STEP);
  for (const runTo of views) runTo(shown);
  if (shown < LAST_STEP) requestAnimationFrame(frame);
  else skip.disabled = true;
}

skip.addEventListener("click", () => {
  shown = LAST_STEP;
});
frame();
