import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Session } from "../app/session.ts";
import { languageOf } from "../app/workspace.ts";
import { PAGE_LANGUAGES } from "../languages.ts";
import { CHAPTERS, COURSE_LANGUAGES, fragmentFor } from "./lessons.ts";

/** The course's contents, at first in the language of the program that is open. */
export function Examples({ session }: { session: Session }): JSX.Element {
  const open = languageOf(session.workspace.entryFile.value);
  const [language, setLanguage] = useState(COURSE_LANGUAGES.find((each) => each === open) ?? COURSE_LANGUAGES[0]!);
  const chapters = CHAPTERS.map(({ title, examples }) => ({
    title,
    examples: examples.filter(({ languages }) => languages[language]),
  })).filter(({ examples }) => examples.length > 0);
  return (
    <div class="course">
      <div class="languages" role="radiogroup" aria-label="Language of the examples">
        {COURSE_LANGUAGES.map((each) => (
          <label>
            <input type="radio" name="course" checked={each === language} onChange={() => setLanguage(each)} />
            {PAGE_LANGUAGES[each]!.title}
          </label>
        ))}
      </div>
      <div class="chapters">
        {chapters.map(({ title, examples }) => (
          <div role="group" aria-label={title}>
            <h2>{title}</h2>
            {examples.map((example) => (
              <button
                aria-current={session.guest.value?.lesson?.id === example.id && language === open}
                onClick={() => (location.hash = fragmentFor(example, language))}
              >
                {example.title}
              </button>
            ))}
          </div>
        ))}
      </div>
    </div>
  );
}
