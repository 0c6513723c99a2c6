/** Leads from version 2 of the schema to version 3, in which the root may also hold a folder of what is kept. */
export const MIGRATION_3: string = `
  create table @.records (
    space text collate "C",
    key text collate "C",
    value text not null,
    primary key (space, key)
  );`;
