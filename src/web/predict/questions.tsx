import type { JSX } from "preact";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import { counted } from "../../explain/sentence.ts";
import { MISCONCEPTIONS, type Question } from "../../predict/index.ts";
import { Explanation } from "../viewer/explanation.tsx";
import { Icon } from "../viewer/icon.tsx";
import type { Viewer } from "../viewer/viewer.ts";
import { Words } from "../viewer/words.tsx";
import { Quiz } from "./quiz.ts";

interface Props {
  quiz: Quiz;
  question: Question;
}

function Asking({ question, onAnswer }: { question: Question; onAnswer(index?: number): void }): JSX.Element {
  return (
    <>
      <h2>
        <Words sentence={question.prompt} />
      </h2>
      <div class="options" role="group" aria-label="Options">
        {question.options.map(({ text }, index) => (
          <button onClick={() => onAnswer(index)}>
            <Words sentence={text} />
          </button>
        ))}
      </div>
    </>
  );
}

function Answered({ quiz, question }: Props): JSX.Element {
  const chosen = quiz.chosen(question);
  const truth = question.options.find(({ misconception }) => !misconception)!;
  return (
    <>
      <p class="quiet">
        <Words sentence={question.prompt} />
      </p>
      {chosen?.misconception && (
        <p class="verdict wrong">
          <Icon name="close" />
          <span>
            <b>You said:</b> <Words sentence={chosen.text} />. That would be so if{" "}
            {chosen.belief ? <Words sentence={chosen.belief} /> : MISCONCEPTIONS[chosen.misconception]}.
          </span>
        </p>
      )}
      <p class="verdict right">
        <Icon name="tick" />
        <span>
          <b>{chosen === truth ? "Right:" : "The answer:"}</b> <Words sentence={truth.text} />
        </span>
      </p>
      <p>
        <Words sentence={question.explanation} />
      </p>
    </>
  );
}

function standing(quiz: Quiz, viewer: Viewer): string {
  const questions = quiz.questions.value;
  const all = quiz.all.value;
  const open = quiz.open.value;
  if (questions instanceof Error) return `No questions can be made: ${questions.message}`;
  if (!viewer.trace.value) return "The questions come with the run.";
  if (all.length === 0)
    return "No questions here. Try a program that has a test, a call that returns a value, or a shared object.";
  if (!open) return `${all.filter((question) => quiz.isRight(question)).length} of ${all.length} right`;
  const done = all.indexOf(open);
  if (viewer.isAsking.value) return `Question ${done + 1} of ${all.length}`;
  return done ? `${done} of ${all.length} answered` : `${counted(all.length, "question")} ahead`;
}

/** Stands in the explanation's place. It asks just before a telling step, and gives the answer at that step. */
export function Questions({ viewer }: { viewer: Viewer }): JSX.Element {
  const quiz = useMemo(() => new Quiz(viewer), [viewer]);
  useLayoutEffect(() => quiz.hold(), [quiz]);
  const open = quiz.open.value;
  const step = viewer.step.value;
  const asked = viewer.isAsking.value ? open : undefined;
  const answered = quiz.all.value.find((question) => question.step === step);
  const onward = useRef<HTMLButtonElement>(null);
  const onAnswer = (index?: number): void => {
    quiz.answer(asked!, index);
    onward.current!.focus();
  };
  const [label, act] = asked
    ? ["Skip", () => onAnswer()]
    : open
      ? [open === quiz.all.value[0] ? "First question" : "Next question", () => viewer.goTo(open.step - 1)]
      : ["Start again", () => quiz.restart()];
  return (
    <div class={`predict${asked ? " asking" : ""}`}>
      <div class="standing">
        <p role="status">{standing(quiz, viewer)}</p>
        {quiz.all.value.length > 0 && (
          <button ref={onward} onClick={act}>
            {label}
          </button>
        )}
      </div>
      {asked || answered ? (
        <section class="explanation" aria-label="Question" aria-live="polite" tabIndex={0}>
          {asked ? <Asking question={asked} onAnswer={onAnswer} /> : <Answered quiz={quiz} question={answered!} />}
        </section>
      ) : (
        <Explanation viewer={viewer} />
      )}
    </div>
  );
}
