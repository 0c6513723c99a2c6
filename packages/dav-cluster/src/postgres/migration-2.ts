// PostgreSQL refuses to change the rows of a published table that has no primary key.
const HOLDS = `alter table @.holds add column id bigint generated always as identity primary key;`;

const DOOMED = `
  -- When the collector may next try to remove it, and how often that has failed.
  alter table @.doomed add column due timestamptz not null default '-infinity', add column tries integer not null default 0;
  create index on @.doomed (due);`;

const RESERVATIONS = `
  -- Room that an open transaction keeps at a place, which is the advisory key of a path. A row counts for as long as
  -- the advisory lock "holder" is held, so none outlives a crash, and it needs no log.
  create unlogged table @.reservations (
    place bigint,
    holder bigint,
    bytes numeric not null,
    primary key (place, holder)
  );

  -- Whether "wanted" bytes fit beside the folder's bytes and what others keep. If so, "asker" now keeps them.
  create function @.reserve(at bigint, counted bigint, wanted numeric, most numeric, asker bigint) returns boolean
  language plpgsql set enable_seqscan = off as $$
  declare
    ended bigint[];
  begin
    perform pg_advisory_xact_lock(at);
    -- Before the sum, whose snapshot then has whatever these holders committed.
    ended := array(select holder from @.reservations where place = at
      and case when place = at then pg_try_advisory_xact_lock_shared(holder) end);
    -- A holder's commit removes its row and adds its bytes, so one statement sees exactly one of the two.
    if wanted + (select coalesce(sum(bytes), 0) from @.usage where folder = counted)
      + (select coalesce(sum(greatest(bytes, 0)), 0) from @.reservations
         where place = at and holder <> asker and holder <> all(ended)) > most
    then return false; end if;
    delete from @.reservations where place = at and holder = any(ended);
    insert into @.reservations values (at, asker, wanted) on conflict (place, holder) do update set bytes = wanted;
    return true;
  end $$;`;

const FAILURES = `
  -- Failed logins, under a hash of the address or of the address and name. They are not worth a flush of the log.
  create unlogged table @.failures (key bytea primary key, failures integer not null, until float8 not null);
  create index on @.failures (until);`;

/** Leads from version 1 of the schema to version 2. */
export const MIGRATION_2: string = HOLDS + DOOMED + RESERVATIONS + FAILURES;
