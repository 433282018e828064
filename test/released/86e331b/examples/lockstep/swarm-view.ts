import { createSwarm, ROCK, SWARM_SIZE, SWARM_STEPS, toFloat, WORLD } from "./swarm.js";

/** Starts the swarm in a figure, and returns the function that runs it up to a step and draws it. */
export function mountSwarm(figure: HTMLElement): (target: number) => void {
  const swarm = createSwarm(SWARM_SIZE);
  const canvas = figure.querySelector("canvas") as HTMLCanvasElement;
  const pen = canvas.getContext("2d") as CanvasRenderingContext2D;
  const show = (part: string, text: string): void => figure.querySelector(part)?.replaceChildren(text);
  pen.scale(canvas.width / WORLD, canvas.height / WORLD);
  let [step, spent] = [0, 0];

  return (target) => {
    if (step === SWARM_STEPS) return;
    const start = performance.now();
    for (; step < Math.min(target, SWARM_STEPS); step++) swarm.step();
    spent += performance.now() - start;
    pen.clearRect(0, 0, WORLD, WORLD);
    pen.fillStyle = "#6b7280";
    pen.beginPath();
    pen.arc(ROCK.x, ROCK.y, ROCK.radius, 0, 2 * Math.PI);
    pen.fill();
    pen.fillStyle = "#2563eb";
    for (let index = 0; index < SWARM_SIZE; index++)
      pen.fillRect(toFloat(swarm.xs[index]) - 2, toFloat(swarm.ys[index]) - 2, 4, 4);
    show(".step", `${step}`);
    show(".time", (spent / step).toFixed(2));
    // Hashing takes longer than a frame.
    if (step === SWARM_STEPS) show(".hash", swarm.hash());
  };
}
