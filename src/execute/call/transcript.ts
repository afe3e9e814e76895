import type { Call } from '../../command/call.js';
import type { Exit } from '../../command/start.js';
import { reportedCall } from '../../command/wrapping.js';
import { applicationOfCommand } from '../../resolve/commands.js';
import { shellLine } from '../../system/quote.js';
import type { Staged } from '../stage/stage.js';
import { ProgramFailure } from './failure.js';
import { endingOf } from './make-call.js';
import { hideSecrets, Messages } from './messages.js';
import type { Workspace } from './workspace.js';

/** A call as one of the jobs that share it would have made it alone. Undefined if it served only others. */
type Share = (staged: Staged) => Call | undefined;

/** What was started for some staged steps, what it said, and how it ended. */
export class Transcript {
  readonly messages: Messages;
  exit: Exit = {};
  readonly #workspace: Workspace;
  readonly #staged: readonly [Staged, ...Staged[]];
  readonly #shares: Share[] = [];
  /** Whose each path is that the programs were given. */
  readonly #owners = new Map<string, Set<Staged>>();

  constructor(workspace: Workspace, staged: readonly [Staged, ...Staged[]]) {
    this.#workspace = workspace;
    this.#staged = staged;
    this.messages = new Messages(staged[0].step, new Map(staged.flatMap(({ spellings }) => [...spellings])));
  }

  /** Notes a call that makes the result. Without `share`, each job's call is this one less the others' files. */
  record(call: Call, share: Share = (staged) => this.#withoutOthers(call, staged)): void {
    this.#shares.push(this.#staged.length > 1 ? share : () => call);
    if (!this.#staged[0].step.capability.facts) this.#workspace.onCall?.(call);
  }

  /** The calls so far that have a part in one step's result. */
  callsOf(staged: Staged): Call[] {
    return this.#shares.flatMap((share) => share(staged) ?? []);
  }

  /** Takes a line that a program printed. `doneBefore` is added to the progress that it may tell of. */
  hear(line: string, doneBefore = 0): void {
    const { onTrace, onProgress } = this.#workspace;
    const [{ step, jobStep }, second] = this.#staged;
    if (this.#hearOfCall(line)) return;
    const done = this.messages.progressIn(line);
    if (done === undefined) {
      const shown = this.messages.hear(line);
      if (shown) onTrace?.(`${step.application.id} | ${shown}`);
    } else if (jobStep.total && done >= 0 && !second) {
      onProgress?.(jobStep.inputs[0]?.path ?? '', Math.min(1, (doneBefore + done) / jobStep.total));
    }
  }

  /** Whether the last exit is one that the capability accepts. */
  get isSuccess(): boolean {
    const { code, timedOut } = this.exit;
    return !timedOut && code !== undefined && this.#staged[0].step.capability.successCodes.includes(code);
  }

  /** Throws if the exit, or one of the messages, means a failure. */
  check(): void {
    if (!this.isSuccess) throw this.failure(endingOf(this.exit, this.#workspace.timeout));
    if (this.messages.failures.length > 0) throw this.failure('reported an error', this.messages.failures);
  }

  /** A driver may call the program of another `application` than its own. */
  failure(what: string, tail: readonly string[] = this.messages.tail, application?: string): ProgramFailure {
    const [first] = this.#staged;
    const { timedOut } = this.exit;
    const { cause, hint } = (timedOut ? undefined : this.messages.cause) ?? {};
    const said = { tail, timedOut, causes: cause ? [cause] : [], hints: hint ? [hint] : [] };
    return new ProgramFailure(`${application ?? first.step.application.id} ${what}`, {
      ...said,
      calls: this.callsOf(first),
    });
  }

  /** A bundled program tells of each program that it starts itself. */
  #hearOfCall(line: string): boolean {
    const reported = reportedCall(line);
    if (!reported) return false;
    const { context, onTrace } = this.#workspace;
    const { step } = this.#staged[0];
    const application = applicationOfCommand(context.catalog, step.application, reported.argv[0] ?? '').id;
    const call = { application, argv: reported.argv.map((word) => hideSecrets(step, word)) };
    onTrace?.(`${step.application.id} starts in turn: ${shellLine(call.argv)}`);
    const isFor = ({ placeholders }: Staged): boolean => placeholders.get('output') === reported.output;
    if (reported.writes)
      this.record(call, this.#staged.some(isFor) ? (one) => (isFor(one) ? call : undefined) : undefined);
    return true;
  }

  #withoutOthers({ application, argv }: Call, staged: Staged): Call | undefined {
    if (this.#owners.size === 0) {
      for (const one of this.#staged)
        for (const { path } of one.paths.inputs) this.#owners.set(path, (this.#owners.get(path) ?? new Set()).add(one));
    }
    const own = argv.filter((word) => this.#owners.get(word)?.has(staged) ?? true);
    const isOnlyForOthers = own.length < argv.length && !own.some((word) => this.#owners.has(word));
    return isOnlyForOthers ? undefined : { application, argv: own };
  }
}
