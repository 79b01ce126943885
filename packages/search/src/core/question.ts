/** What is asked, and the contract that each kind of question fulfils. The kinds are listed in questions/index.ts. */
import type { ChunkCursor, Instance, Label, StatedAnswer } from '@blue-branch/graph';
import type { Direction } from './kernel.ts';
import type { Memory } from './memory.ts';
import type { Answer, Plan } from './plan.ts';
import type { CommonResult, Method } from './result.ts';

/** An edge, by the labels of its ends. */
export type LabelledEdge = readonly [Label, Label];

/** Share `index`, from 0, of `of` shares. */
export interface Shard {
  readonly index: number;
  readonly of: number;
}

/** What is asked about an instance, with every option checked. A kind may add options of its own to these. */
export interface Question {
  /** The name of the kind. Stored formats call it the task. */
  readonly task: string;
  readonly method?: Method;
  readonly start?: Label;
  readonly direction?: Direction;
  readonly keepEdge?: readonly LabelledEdge[];
  readonly avoidEdge?: readonly LabelledEdge[];
  /** It is about Hamiltonian paths, and these are their ends, if any are given. */
  readonly path?: boolean;
  readonly from?: Label;
  readonly to?: Label;
  readonly seed?: number;
  readonly maxSteps?: number;
  /** Stop when the total `cycles` reaches this. */
  readonly limit?: number;
  readonly sequential?: boolean;
  readonly shard?: Shard;
  readonly list?: boolean;
  readonly echo?: boolean;
  readonly prove?: boolean;
  /** One summary stands for all the instances, and `shard` then divides the instances and not their searches. */
  readonly summary?: boolean;
}

/** Whether the question has no options but these, so that a shortcut overlooks none, even one that is added later. */
export function asksOnly(question: Question, ...options: string[]): boolean {
  return Object.entries(question).every(
    ([name, value]) => name === 'task' || options.includes(name) || (name === 'method' && value === 'auto'),
  );
}

/** One question about one instance. */
export interface Problem<Options = object> {
  readonly instance: Instance;
  readonly question: Question & Options;
  /** The instance's position in its input. */
  readonly index: number;
}

/** An option, declared once for the command line, the library and batch specs. */
export interface OptionRule<Value = unknown> {
  /** What the help shows as its value. A switch has none. */
  readonly value?: string;
  readonly help: string;
  /** On the command line it may be given several times. */
  readonly repeatable?: boolean;
  /** On the command line it is the argument after the command's name, and has no flag. */
  readonly isArgument?: boolean;
  /** A batch spec's run may not have it. */
  readonly notInSpec?: boolean;
  /** Takes the value typed or as text. A value of undefined, false or [] leaves the option out. */
  readonly parse: (value: unknown) => Value;
}

/**
 * Answers an easy instance where it lies in its chunk, with no instance, plan or new result object, since making those
 * would cost more than the answer. It gives the same object each time, and the caller fills in `index`, `tasks` and
 * `ms`. It gives undefined for whatever it leaves to the plan. Each cycle that it relies on passes the verifier.
 */
export type Shortcut<Fields = object> = (
  cursor: ChunkCursor,
  copier?: Copier,
) => (CommonResult & Fields) | undefined;

/**
 * Where only the instances that pass are written, a shortcut may settle many at a time with no result. It writes
 * their copies, and moves the cursor on to the instance that it answers or leaves to the plan.
 */
export interface Copier {
  /** The cursor may move as far as this position. */
  readonly last: number;
  write(copies: string): void;
}

/** All that is particular to one kind of question, with the `Options` and the result `Fields` that it adds. */
export interface QuestionKind<Options = object, Fields = object> {
  /** For the command's help: one line, and command lines to try. */
  readonly help: string;
  readonly examples: readonly string[];

  /** Their order is part of the names of checkpoints and of the hashes of shards, so it must not change. */
  readonly options: Readonly<Record<string, OptionRule>>;
  /** The options that a question has even when they are not given. They are part of a batch record's id. */
  readonly defaults?: Partial<Question & Options>;
  /** Throws an OptionError for options that do not go together. */
  checkOptions?(question: Question & Options): void;
  /** The values of its `method` option, the default first. */
  readonly methods?: readonly Method[];

  /**
   * `seeks`: it may end at any moment, so no time left is estimated. `exhausts`: it walks all of a search.
   * `linear`: it needs no search, so it stays on this machine, and reports plot no steps for it.
   */
  readonly nature: 'seeks' | 'exhausts' | 'linear';
  /** Its results are `passed` or `rejected`, and its command writes the instances that pass. */
  readonly selects?: boolean;
  /**
   * It reads no input, but invents an instance, and its result has that as `graph`. Its problem's instance is a blank
   * that gives only a size, and the problem's `index` is added to the `seed` option to give the run's seed.
   */
  readonly invents?: {
    /** The runs of a command that does not say how many. */
    readonly defaultSeeds: number;
    /** The option that gives the size outside a spec. */
    sizeOption(question: Question & Options): string;
    /** The given size, or the default. Throws an InputError if it will not do. */
    sizeOf(question: Question & Options, given: number | undefined): number;
  };
  /** Whether the command has `--trace`. */
  readonly traces?: boolean;

  /** Throws an InputError, before its first phase, if the question cannot be asked of the instance. */
  plan(problem: Problem<Options>, memory: Memory): Plan<Answer<Fields>>;
  /**
   * A quicker way for streams of small graphs, if the options allow one. `opening` has the fields with which every
   * result begins. With `totalsOnly`, nobody reads more of a result than its status and totals.
   */
  shortcut?(
    question: Question & Options,
    opening: CommonResult,
    totalsOnly: boolean,
  ): Shortcut<Fields> | undefined;
  /**
   * Puts the answer's cycle through the verifier, given a verified C0, and gives the fields that describe it.
   * A kind without this can show no cycle.
   */
  certify?(problem: Problem<Options>, c0: Int32Array, cycle: Int32Array): Fields;
  /** Why a stored result's cycle is not what the result says. It does no search. */
  statedFault?(instance: Instance, answer: StatedAnswer): string | undefined;

  /** The totals that its kernels count and its results carry, each with a heading for tables. */
  readonly totals?: Readonly<Record<string, string>>;
  /** Its other result fields that get a column in CSV. */
  readonly columns?: readonly string[];
  /** The line of text for an answer. It also words the totals of a run that has not finished. */
  headline(result: CommonResult & Fields): string;
  /** Named pieces of text, to print under that line. */
  remarks?(result: CommonResult & Fields): Readonly<Record<string, string | undefined>>;
  /** Rows of labels and numbers, to print under that line. */
  details?(result: CommonResult & Fields): readonly (readonly Label[])[] | undefined;
}
