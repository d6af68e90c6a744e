// The rules' manual, as Markdown. It is what `scopewalk rule` prints and what docs/rules/ holds.
import { catalogue } from "./check.ts";

export function rulePage(name: string): string {
  const texts = catalogue().get(name)!;
  const sections = texts.map(({ title, language, reason, spares, bad, good, badFile }) => {
    const fence = (code: string): string => `\`\`\`${language}\n${code.trim()}\n\`\`\``;
    const examples = [
      badFile ? `Wrong, in a file called \`${badFile}\`:` : "Wrong:",
      fence(bad),
      badFile ? "Right, in a file of another name:" : "Right:",
      fence(good),
    ];
    return [`## ${title}`, reason, ...examples, `Not reported: ${spares[0]!.toLowerCase()}${spares.slice(1)}`].join(
      "\n\n",
    );
  });
  return `${[`# ${name}`, texts[0]!.summary, ...sections].join("\n\n")}\n`;
}

export function ruleIndex(): string {
  const rows = [...catalogue()].map(
    ([name, texts]) =>
      `| [\`${name}\`](${name}.md) | ${texts.map(({ title }) => title).join(", ")} | ${texts[0]!.summary} |`,
  );
  const note = "These pages are made from the rules' own files by `npx tsx scripts/rule-pages.ts`.";
  return `${["# Rules", "", note, "", "| Rule | Languages | Finds |", "| --- | --- | --- |", ...rows].join("\n")}\n`;
}
