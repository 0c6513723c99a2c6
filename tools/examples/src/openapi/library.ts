// Printed by `sabrewing types`. Use it as loadOpenApi<Api>(document).

/** Text, bytes, a file or a stream. */
export type Binary = string | Uint8Array | ArrayBuffer | Blob | AsyncIterable<Uint8Array>;

export type Api = {
  operations: Operations;
  schemes: 'key';
};

export type Operations = {
  /** GET /books */
  listBooks: {
    args: Record<never, never>;
    result: Book[];
    item: Book;
    errors: Record<never, never>;
  };
  /** POST /books */
  addBook: {
    args: {
      body: BookInput;
    };
    result: Book;
    item: unknown;
    errors: Record<never, never>;
  };
};

export type Book = {
  id: number;
  title: string;
};

export type BookInput = {
  title: string;
};
