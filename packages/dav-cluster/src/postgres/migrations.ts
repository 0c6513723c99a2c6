import { MIGRATION_2 } from './migration-2.js';
import { MIGRATION_3 } from './migration-3.js';

const TREE = `
  create table @.cluster (
    single boolean primary key default true check (single),
    version integer not null,
    id uuid not null default gen_random_uuid(),
    digest_secret bytea
  );
  insert into @.cluster (version) values (0);

  -- A row knows only its parent, so a move changes one row, and no index holds a whole path.
  create sequence @.entry_ids;
  create table @.entries (
    id bigint primary key default nextval('@.entry_ids'),
    parent bigint references @.entries check ((parent is null) = (id = 0) and parent <> id),
    name text not null,
    key text collate "C" not null, -- the name in NFC
    folder boolean not null,
    size bigint not null default 0,
    created float8 not null default floor(extract(epoch from clock_timestamp()) * 1000),
    modified float8 not null default floor(extract(epoch from clock_timestamp()) * 1000),
    tag uuid not null default gen_random_uuid(),
    patches integer not null default 0, -- since its extents were last merged
    properties jsonb,
    unique (parent, key)
  );
  create index on @.entries (id) where patches >= 32;
  insert into @.entries (id, name, key, folder) values (0, '', '', true);

  -- Looks up many paths in one snapshot. Step n finds keys[n] in what step parents[n] found. Step 0 is the root.
  create function @.find(parents integer[], keys text[]) returns table (
    step integer, id bigint, name text, folder boolean, size bigint, created float8, modified float8, tag uuid
  ) language plpgsql stable rows 10 set enable_seqscan = off as $$
  declare
    ids bigint[] := '{}';
    wanted text;
    above bigint;
  begin
    step := 0;
    select e.id, e.name, e.folder, e.size, e.created, e.modified, e.tag
      into id, name, folder, size, created, modified, tag from @.entries e where e.id = 0;
    ids[0] := 0;
    return next;
    foreach wanted in array keys loop
      step := step + 1;
      above := ids[parents[step]];
      select e.id, e.name, e.folder, e.size, e.created, e.modified, e.tag
        into id, name, folder, size, created, modified, tag
        from @.entries e where e.parent = above and e.key = wanted;
      ids[step] := id;
      if found then return next; end if;
    end loop;
  end $$;

  -- The planner takes a new folder for a small one, and would then sort all its members for each batch.
  create function @.members(above bigint, after text, batch integer) returns setof @.entries
  language plpgsql stable set enable_sort = off as $$
  begin
    return query select * from @.entries where parent = above and key > after collate "C" order by key limit batch;
  end $$;`;

const USAGE = `
  -- The bytes below a folder are the sum of its rows. A writer changes one that no other has locked, or adds one.
  -- So nobody waits, and a folder never has more rows than it has had writers at one time.
  create table @.usage (
    id bigint generated always as identity primary key,
    folder bigint not null references @.entries on delete cascade,
    bytes numeric not null
  ) with (fillfactor = 70);
  create index on @.usage (folder);

  create function @.add_usage(folders bigint[], growth numeric) returns void
  language plpgsql set enable_seqscan = off as $$
  declare
    above bigint;
  begin
    foreach above in array folders loop
      update @.usage set bytes = bytes + growth
        where id = (select id from @.usage where folder = above limit 1 for no key update skip locked);
      if not found then insert into @.usage (folder, bytes) values (above, growth); end if;
    end loop;
  end $$;`;

const CONTENTS = `
  -- Entered before its upload starts. The foreign keys keep it from being collected while anything names it.
  create table @.objects (id uuid primary key, upload text);

  -- The file has, from byte "start" on, "length" bytes of the object from byte "skip" on. Gaps are zeros.
  create table @.extents (
    entry bigint references @.entries on delete cascade,
    start bigint,
    length bigint not null check (length > 0),
    object uuid not null constraint extents_object_fkey references @.objects,
    skip bigint not null,
    primary key (entry, start)
  );
  create index on @.extents (object);

  -- Keeps an object for the grace period, and then has the collector look at it. The hold of a removed extent has
  -- no time until the collector sees it: a reader may open the file up to the commit, however late that comes.
  create table @.holds (object uuid not null references @.objects, since timestamptz);
  create index on @.holds (object);
  create index on @.holds (since);

  create function @.hold_object() returns trigger language plpgsql as $$
  begin
    insert into @.holds (object) values (old.object);
    return null;
  end $$;
  create trigger hold after delete on @.extents for each row execute function @.hold_object();

  -- No longer objects, but perhaps still in the bucket.
  create table @.doomed (id uuid primary key, upload text);`;

const LOCKS = `
  create table @.locks (
    token text primary key,
    path text collate "C" not null,
    scope text not null,
    deep boolean not null,
    expires float8 not null,
    owner text,
    holder text
  );
  -- An entry of a B-tree holds about 2,700 bytes, and a character takes up to 4.
  create index on @.locks (left(path, 600));
  create index on @.locks (expires);`;

const NONCES = `
  -- Bit n of "seen" stands for the count "highest" - n. Room is counted by shard, so that counting stays cheap.
  create table @.nonces (
    nonce bytea primary key,
    shard integer not null,
    expires timestamptz not null,
    highest bigint not null,
    seen bit(1024) not null
  );
  create index on @.nonces (shard, expires);

  create function @.claim(claimed bytea, use bigint, until timestamptz, part integer, room integer) returns text
  language plpgsql set enable_seqscan = off as $$
  declare
    known @.nonces;
    behind bigint;
    newest bit(1024) := B'1'::bit(1024);
  begin
    if current_setting('synchronous_commit') = 'off' then perform set_config('synchronous_commit', 'on', true); end if;
    select * into known from @.nonces where nonce = claimed for update;
    if not found then
      perform pg_advisory_xact_lock('@.nonces'::regclass::oid::integer, part);
      select * into known from @.nonces where nonce = claimed for update;
    end if;
    -- Only now, since it may have expired and been forgotten a moment ago.
    if until <= clock_timestamp() then return 'replayed'; end if;
    if known.nonce is null then
      delete from @.nonces where shard = part and expires <= now();
      if (select count(*) from @.nonces where shard = part) >= room then return 'full'; end if;
      insert into @.nonces values (claimed, part, until, use, newest) on conflict do nothing;
      return case when found then 'claimed' else 'replayed' end;
    end if;
    behind := known.highest - use;
    if behind < 0 then
      update @.nonces set highest = use, seen = (seen >> least(-behind, 1024)::integer) | newest where nonce = claimed;
    elsif behind >= 1024 then
      return 'replayed';
    elsif get_bit(known.seen, behind::integer) = 1 then
      return 'replayed';
    else
      update @.nonces set seen = set_bit(seen, behind::integer, 1) where nonce = claimed;
    end if;
    return 'claimed';
  end $$;`;

/** Migration n leads to version n + 1 of the schema. One that has been released never changes. */
export const MIGRATIONS: readonly string[] = [TREE + USAGE + CONTENTS + LOCKS + NONCES, MIGRATION_2, MIGRATION_3];
