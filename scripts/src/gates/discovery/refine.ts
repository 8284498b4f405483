// An ecosystem's usual command is a guess at what to check and how strictly. Where CI runs the tool, CI knows.
import { inEnvironment } from './python';
import type { Sighting } from './sightings';
import type { Folder } from './tree';
import type { Ecosystem, Offer } from './types';

const PYTHON_TOOL =
  /^(?:(?:uv|poetry|pdm|pipenv) run(?: --\S+(?: (?!py|ruff|mypy)[\w.]+(?= ))?)* )?(?:(?:python[\d.]*|coverage run(?: -\S+)*) -m )?(pytest|ruff|flake8|black|isort|pylint|mypy|pyright|basedpyright)(?= |$)/;
const PYTHON_LAUNCHER = /^(?:uv|poetry|pdm|pipenv) run /;

export const withOwnPython = (folder: Folder, command: string): string =>
  command.replace(/^python[\d.]* /, () => `${inEnvironment(folder, 'python')} `);

/** The command as it is to be run here, where CI has its tools on the PATH; undefined if the usual one is better. */
export function localForm({ command, kind, folder }: Sighting, ecosystem: Ecosystem | undefined): string | undefined {
  switch (ecosystem) {
    case 'python': {
      // CI's launcher may count on an earlier step to have installed the tool, so ours takes its place.
      const [bare, tool = ''] = PYTHON_TOOL.exec(command) ?? [];
      if (bare) return inEnvironment(folder, tool) + command.slice(bare.length);
      return PYTHON_LAUNCHER.test(command) || /^python[\d.]* /.test(command)
        ? withOwnPython(folder, command)
        : undefined;
    }
    case 'rust':
      if (
        !/^cargo (?:fmt|clippy|build|check|test)\b(?!.* --(?:target|doc|no-run|no-default-features|release)\b)/.test(
          command,
        )
      )
        return undefined;
      return kind === 'test' && !command.includes('--no-fail-fast')
        ? command.replace('cargo test', '$& --no-fail-fast')
        : command;
    case 'go':
      return /^go test(?=.* -(?:tags|short))(?=.* \.\/\.\.\.)/.test(command)
        ? command.replace(/ -v\b|$/, ' -v')
        : undefined;
    // Their steps in CI rely on the steps before them, or install what they build.
    case 'jvm':
    case 'cmake':
      return undefined;
    default:
      return command;
  }
}

const NARROWS = / (?:-p|--package|--test|--lib|--bin|--manifest-path)\b/;

export function refine(offer: Offer, ecosystem: Ecosystem, folder: Folder, sightings: Sighting[]): Offer {
  const same = sightings.filter(
    (one) => one.isDirect && one.folder === folder && one.kind === offer.kind && one.checks[0]?.ecosystem === ecosystem,
  );
  const forms = same.flatMap((one) => {
    const command = localForm(one, ecosystem);
    return command && !(ecosystem === 'rust' && NARROWS.test(command)) ? { command, source: one.source } : [];
  });
  const paths = ({ command }: { command: string }): string =>
    command
      .split(' ')
      .filter((word) => /^\w/.test(word) && folder.find(word))
      .join();
  // Tests that CI runs in several parts are run whole.
  const isInParts = offer.kind === 'test' && new Set(forms.map(paths)).size > 1;
  const [first] = forms;
  if (!first || isInParts || ecosystem === 'node' || first.command === offer.command) return offer;
  const stopsEarly = / (?:-x|--exitfirst|--maxfail[= ]\d+)(?= |$)/;
  return { ...offer, ...first, command: first.command.replace(stopsEarly, ''), usual: offer.command };
}
