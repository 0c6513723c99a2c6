import { button, element, field, messageOf } from './dom.js';

let opened = 0;

export interface DialogOptions {
  title: string;
  content: (Node | string | false)[];
  /** The label of the button that submits. Without it, there is only a way to close. */
  confirm?: string;
  cancel?: string;
  danger?: boolean;
  wide?: boolean;
  /** More to put beside the buttons. */
  extra?: Node;
  /** If it throws, the dialog stays and shows why. */
  submit?(): Promise<unknown>;
  /** Asked before it closes without being confirmed. */
  mayClose?(): Promise<boolean>;
  /** Gets the dialog once it shows. */
  onOpen?(dialog: HTMLDialogElement, heading: HTMLElement): void;
}

/** Shows a modal dialog, and tells whether it was confirmed. The browser keeps the focus in it, and gives it back. */
export function showDialog({
  title,
  content,
  confirm,
  cancel = 'Cancel',
  danger,
  wide,
  extra,
  submit,
  mayClose,
  onOpen,
}: DialogOptions): Promise<boolean> {
  const heading = element('h2', { id: `dialog-${++opened}` }, title);
  const problem = element('p', { className: 'problem', role: 'alert' });
  let isEnding = false;
  const end = (): void => {
    isEnding = true;
    dialog.close();
  };
  const leave = async (): Promise<void> => void ((await mayClose?.()) !== false && end());
  const no = button(cancel, leave);
  const yes =
    confirm !== undefined && element('button', { className: `button ${danger ? 'destructive' : 'primary'}` }, confirm);
  // Enter must not destroy anything by habit.
  no.autofocus = danger === true || !yes;
  const form = element(
    'form',
    {},
    heading,
    ...content,
    problem,
    element('div', { className: 'buttons' }, extra, no, yes),
  );
  const dialog = element('dialog', { className: wide ? 'wide' : '' }, form);
  dialog.setAttribute('aria-labelledby', heading.id);

  let confirmed = false;
  let running: Promise<void> | undefined;
  async function attempt(): Promise<void> {
    form.ariaBusy = 'true';
    problem.textContent = '';
    try {
      await submit?.();
      confirmed = true;
      end();
    } catch (error) {
      problem.textContent = messageOf(error);
    }
    form.ariaBusy = null;
  }
  form.onsubmit = (event) => {
    event.preventDefault();
    running ??= attempt().then(() => {
      running = undefined;
    });
  };
  document.body.append(dialog);
  dialog.oncancel = (event) => {
    if (!mayClose || !event.cancelable) return;
    event.preventDefault();
    void leave();
  };
  dialog.showModal();
  onOpen?.(dialog, heading);
  return new Promise((resolve) => {
    dialog.onclose = async () => {
      // A browser closes it without asking when Escape is pressed again and again.
      if (mayClose && !isEnding) {
        dialog.showModal();
        return leave();
      }
      dialog.remove();
      await running;
      resolve(confirmed);
    };
  });
}

/** Asks for the name of a file or folder, and hands it to `use`. */
export function askName(
  title: string,
  confirm: string,
  initial: string,
  use: (name: string) => Promise<unknown>,
): Promise<boolean> {
  const input = element('input', {
    value: initial,
    required: true,
    autofocus: true,
    spellcheck: false,
    autocomplete: 'off',
  });
  const answer = showDialog({
    title,
    confirm,
    content: [field('Name', input)],
    async submit() {
      const name = input.value.trim();
      // In a URL, these would mean another folder.
      if (/^\.{0,2}$|\//.test(name)) throw new Error('A name cannot be empty, “.” or “..”, or hold a slash.');
      if (name !== initial) await use(name);
    },
  });
  input.setSelectionRange(0, initial.lastIndexOf('.') > 0 ? initial.lastIndexOf('.') : initial.length);
  return answer;
}
