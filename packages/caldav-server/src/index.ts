export { type CaldavOptions, caldav } from './caldav.js';
export type { CalendarLimits } from './item/admission.js';
