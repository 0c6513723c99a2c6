import { parseUrl } from '@sabrewing/http-utils';
import { z } from 'zod';

// Every scalar arrives as the text that was written, so that the password 007 or the user "no" stays what it is.

type Value<T> = z.ZodType<T, string>;

const SIZES = Object.fromEntries([
  ['', 1],
  ['b', 1],
  // A letter alone counts in 1024s, as it does for du, Docker and nginx.
  ...['k', 'm', 'g', 't', 'p'].flatMap((letter, index): [string, number][] => [
    [`${letter}b`, 1000 ** (index + 1)],
    [`${letter}ib`, 1024 ** (index + 1)],
    [`${letter}i`, 1024 ** (index + 1)],
    [letter, 1024 ** (index + 1)],
  ]),
]);
const TIMES = { ms: 1, s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 };

export const text: z.ZodString = z.string().min(1, 'needs a value');
export const flag: Value<boolean> = text
  .regex(/^(?:true|false|yes|no|on|off)$/i, 'must be true or false')
  .transform((value) => /^(?:true|yes|on)$/i.test(value));
export const count: Value<number> = text.regex(/^[1-9]\d{0,14}$/, 'must be a whole number above 0').transform(Number);
export const port: Value<number> = text
  .refine((value) => /^\d+$/.test(value) && Number(value) <= 65_535, 'must be a number from 0 to 65535')
  .transform(Number);
export const url: z.ZodString = text.refine((value) => parseUrl(value) !== undefined, 'must be a URL');
export const sharePath: z.ZodString = text.refine(
  (value) => !/(?:^|\/)\.\.?(?:\/|$)|\\/.test(value),
  'must be a path such as /photos, without dots or backslashes as steps',
);
// RFC 6750 §2.1. No client could send another.
export const token: z.ZodString = text.regex(
  /^[\w.~+/-]+=*$/,
  'can hold only letters, digits and -._~+/, with any = at its end',
);
export const pattern: Value<RegExp> = text.transform((source, context) => {
  try {
    return new RegExp(source);
  } catch {
    context.addIssue({ code: 'custom', message: 'must be a regular expression' });
    return z.NEVER;
  }
});

function measure(units: Record<string, number>, message: string) {
  return text.transform((value, context) => {
    const [, number, unit = ''] = /^(\d+(?:\.\d+)?)\s?([a-z]*)$/.exec(value.toLowerCase()) ?? [];
    const result = Math.round(Number(number) * (Object.hasOwn(units, unit) ? Number(units[unit]) : Number.NaN));
    if (!Number.isSafeInteger(result)) context.addIssue({ code: 'custom', message });
    return result;
  });
}
export const size: Value<number> = measure(SIZES, 'must be a size such as 500 MB or 2 GiB');
/** A time that no timer has to wait for. */
export const age: Value<number> = measure(TIMES, 'must be a time such as 12h or 90d').refine(
  (ms) => ms > 0,
  'must be above 0',
);
export const duration: Value<number> = measure(TIMES, 'must be a time such as 30s, 5m or 1h').refine(
  (ms) => ms > 0 && ms < 2 ** 31,
  'must be above 0 and below 24 days',
);
