import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { Trace } from "../../trace/trace.ts";
import { Icon } from "./icon.tsx";
import { TestBands, TestMenu } from "./tests.tsx";
import type { Viewer } from "./viewer.ts";
import { figure } from "./words.tsx";

/** The shape has at most this many columns and rows, and looks at this many steps in each column. */
const COLUMNS = 600;
const ROWS = 8;
const SAMPLES = 40;
const MOST_ERRORS = 100;
/** The gap at each end of a bar is at most this much of a column, and this many of it fill the width. */
const WIDEST_GAP = 0.25;
const GAPS_IN_WIDTH = 400;
/** A shallow run's bars are no thicker than those of this many rows. */
const FEWEST_ROWS = 4;

/** A bar for each call, on the row of its depth. In a long or deep run, a column or a row stands for several. */
function barsOf(trace: Trace, steps: number): { rows: string[]; columns: number } {
  const columns = Math.min(steps, COLUMNS);
  const depths = Array.from({ length: columns }, (_, column) => {
    const from = Math.floor((column * steps) / columns);
    const to = Math.floor(((column + 1) * steps) / columns);
    let deepest = 0;
    for (let step = from + 1; step <= to; step += Math.ceil((to - from) / SAMPLES)) {
      deepest = Math.max(deepest, trace.depthAt(step));
    }
    return deepest;
  });
  const scale = Math.min(1, ROWS / Math.max(...depths));
  const heights = depths.map((depth) => Math.ceil(depth * scale));
  const startsCall = (column: number, row: number): boolean =>
    steps === columns && scale === 1 && depths[column] === row + 1 && trace.step(column + 1).kind === "call";
  const rows = Array.from({ length: Math.max(...heights) }, (_, row) => {
    let path = "";
    for (let column = 0; column < columns; column++) {
      if (heights[column]! <= row) continue;
      const start = column;
      while (heights[column + 1]! > row && !startsCall(column + 1, row)) column++;
      const gap = Math.min(WIDEST_GAP, columns / GAPS_IN_WIDTH);
      path += `M${start + gap} ${row + 0.5}H${column + 1 - gap}`;
    }
    return path;
  });
  return { rows, columns };
}

function errorSteps(trace: Trace): number[] {
  const steps: number[] = [];
  for (const { step } of trace.all("raise")) if (steps.push(step) >= MOST_ERRORS) break;
  return steps;
}

/** Where the middle of a step lies along the slider. */
const along = (step: number, steps: number): string => `${(100 * (step - 0.5)) / steps}%`;

function Shape({ trace, steps }: { trace: Trace; steps: number }): JSX.Element {
  return useMemo(() => {
    const { rows, columns } = barsOf(trace, steps);
    return (
      <div class="shape" aria-hidden="true">
        <svg viewBox={`0 0 ${columns} ${Math.max(rows.length, FEWEST_ROWS)}`} preserveAspectRatio="none">
          {rows.map((path, row) => (
            <path d={path} class={row ? "place-local" : "place-global"} />
          ))}
        </svg>
        {errorSteps(trace).map((step) => (
          <span style={{ left: along(step, steps) }}>!</span>
        ))}
      </div>
    );
  }, [trace, steps]);
}

export function Timeline({ viewer }: { viewer: Viewer }): JSX.Element {
  const trace = viewer.trace.value;
  const step = viewer.step.value;
  const steps = viewer.steps.value;
  const isPlaying = viewer.isPlaying.value;
  const position = steps ? `Step ${figure(step)} of ${figure(steps)}` : "No steps";
  const hasTests = trace !== undefined && steps > 0 && trace.suite.cases.length > 0;
  // A disabled button would drop the keyboard's focus when the run's end is reached.
  const back = { "aria-disabled": step <= 1 };
  const forward = { "aria-disabled": step >= steps };
  return (
    <nav class="timeline" aria-label="Time">
      <div class="moves">
        <button {...back} aria-label="First step" title="First step (Home)" onClick={() => viewer.goTo(1)}>
          <Icon name="first" />
        </button>
        <button {...back} title="Step back (←)" onClick={() => viewer.by(-1)}>
          <Icon name="back" />
          Back
        </button>
        <button {...forward} class="primary" title="Next step (→)" onClick={() => viewer.by(1)}>
          Next
          <Icon name="next" />
        </button>
        <button {...forward} title="Run this line's calls without stopping (O)" onClick={() => viewer.over()}>
          Over
        </button>
        <button {...forward} title="Run until this call returns (U)" onClick={() => viewer.out()}>
          Out
        </button>
        <button {...forward} aria-label="Last step" title="Last step (End)" onClick={() => viewer.goTo(steps)}>
          <Icon name="last" />
        </button>
        <button aria-label={isPlaying ? "Pause" : "Play"} title="Play or pause (P)" onClick={() => viewer.togglePlay()}>
          <Icon name={isPlaying ? "pause" : "play"} />
        </button>
      </div>
      {hasTests && <TestMenu viewer={viewer} trace={trace} />}
      <div class="slider" style={{ "--steps": steps || 1 }}>
        {trace && steps > 0 && <Shape trace={trace} steps={steps} />}
        {hasTests && <TestBands trace={trace} steps={steps} />}
        <input
          type="range"
          aria-label="Step"
          aria-valuetext={position}
          min={Math.min(1, steps)}
          max={steps}
          value={step}
          onInput={({ currentTarget }) => viewer.goTo(currentTarget.valueAsNumber)}
        />
        {steps > 0 && <div class="needle" style={{ left: along(step, steps) }} />}
      </div>
      {/* Its width must not change with the step, or the slider would shift under the pointer. */}
      <div class="position" style={{ minWidth: `${8 + 2 * figure(steps).length}ch` }}>
        {position}
      </div>
      <div class="refusal" role="status">
        {viewer.refusal.value}
      </div>
    </nav>
  );
}
