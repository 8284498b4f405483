// The commands of a script that can be lifted out of it and run by themselves, less what only CI has a use for.
import type { Folder } from './tree';

const OPENS = /^(?:if|for|while|until|case)\b|\{$/;
const CLOSES = /(?:^|; *)(?:fi|done|esac|\})(?: |;|$)/;
const WORD = /(?:[^\s"']|"[^"]*"|'[^']*')+/g;
const QUOTED = /"[^"]*"|'[^']*'/g;
const OTHER_SYNTAX = /[;|&<>()`{}\\"']/;
const LONGEST_LINE = 1000;

/** Flags for CI's reports, and for steps that CI has taken already. */
const FOR_CI =
  /^-(?:-(?:cov(?:-\w[\w-]*)?|coverage(?:-\w+)?|junit-?xml|log-junit|output-format|error-format|logger|collect|results-directory|no-build|no-restore|no-pub|durations|enable-code-coverage)|cover(?:profile|mode|pkg))(?:[=:]|$)/;
const TAKES_VALUE =
  /^--(?:cov(?:-report|-config|-fail-under)?|coverage-(?:clover|html|xml)|junit-?xml|log-junit|output-format|error-format|logger|collect|results-directory|durations)$/;

/** Undefined where what is left still needs one of CI's variables. */
function withoutCi(command: string): string | undefined {
  const words = command.match(WORD) ?? [];
  const kept: string[] = [];
  for (let i = 0; i < words.length; i++) {
    const [word = '', next = '-'] = words.slice(i, i + 2);
    const hasValue = !next.startsWith('-') && !/[=:]/.test(word);
    const isOption = word.startsWith('-') || /^[A-Z_]+=/.test(word);
    if (FOR_CI.test(word)) i += Number(hasValue && TAKES_VALUE.test(word));
    else if (word.startsWith('-') && hasValue && next.includes('$') && !word.includes('$')) i++;
    else if (!(isOption && word.includes('$'))) kept.push(word);
  }
  return kept.some((word) => word.includes('$')) ? undefined : kept.join(' ').replace(/ --$/, '');
}

export function plainCommands(script: string, start: Folder): { command: string; folder: Folder }[] {
  const found: { command: string; folder: Folder }[] = [];
  let [folder, depth, heredoc]: [Folder | undefined, number, string | undefined] = [start, 0, undefined];
  for (const raw of script
    .replaceAll('\\\n', ' ')
    .replace(/\$\{\{.*?\}\}/g, '$$CI')
    .split('\n')) {
    const line = raw
      .slice(0, LONGEST_LINE)
      .replace(/(?:^|\s)#.*/, '')
      .trim();
    if (heredoc) {
      if (line === heredoc) heredoc = undefined;
      continue;
    }
    heredoc = /<<-? *['"]?(\w+)/.exec(line)?.[1];
    const wasInside = depth > 0 || OPENS.test(line);
    depth = Math.max(0, depth + Number(OPENS.test(line)) - Number(CLOSES.test(line)));
    for (const part of wasInside || line.includes('||') ? [] : line.split(/ *&& */)) {
      const place = /^(?:cd|pushd) +["']?([^"']+)["']?$/.exec(part)?.[1];
      // Lines of instructions each start from the top, where a script's go on from the last.
      if (place)
        folder = /[$~]|^\//.test(place)
          ? undefined
          : folder?.find(place)
            ? folder.at(place)
            : start.find(place)
              ? start.at(place)
              : undefined;
      const command = place || part === 'popd' ? undefined : withoutCi(part.replace(/ 2>&1$/, ''));
      if (part === 'popd') folder = start;
      if (folder && command && !OTHER_SYNTAX.test(command.replace(QUOTED, ''))) found.push({ command, folder });
    }
  }
  return found;
}
