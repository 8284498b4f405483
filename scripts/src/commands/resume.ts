import { defineCommand } from '../cli/command';
import { CHECKPOINT, LOCAL, lines, UNTIL, withNext } from '../cli/in-run';
import { takeUpFinishedRun } from '../cli/revised';
import { forgetSupervisor } from '../run/lifecycle/persons-work';
import { resumeRun } from '../run/lifecycle/resume';

export default defineCommand({
  summary: 'Take the run up, in any clone',
  example: 'elves resume --until 07:30',
  flags: {
    until: UNTIL,
    checkpoint: CHECKPOINT,
    local: LOCAL,
    branch: { type: 'string', describe: "The run's branch, where several have one" },
  },
  async run(options) {
    const taken = await takeUpFinishedRun(options);
    if (taken) return taken;
    const { run, push, message } = await resumeRun(process.cwd(), options);
    if (!process.env.ELVES_ROLE) forgetSupervisor(run.home);
    const { branch, state, survival_guide_path: guide } = run.session;
    return withNext(run, {
      text: lines(`The run is on ${branch}. Read ${guide} first.`, message),
      data: { branch, state, push, message },
    });
  },
});
