"""Prints seeded random recurrence rules as JSON, each with a window and the instances that dateutil finds in it."""
import json
import random
import signal
import sys
from datetime import datetime, timedelta, timezone
from itertools import takewhile
from zoneinfo import ZoneInfo

from dateutil.rrule import rrulestr

random.seed(int(sys.argv[1]))
DAYS = ["MO", "TU", "WE", "TH", "FR", "SA", "SU"]
ZONES = ["UTC", "Europe/Berlin", "America/New_York", "Australia/Lord_Howe", "Asia/Kolkata"]
SPANS = {"YEARLY": 4000, "MONTHLY": 900, "WEEKLY": 300, "DAILY": 120, "HOURLY": 8, "MINUTELY": 0.3, "SECONDLY": 0.01}


def some(values, most=3):
    return ",".join(str(value) for value in random.sample(list(values), random.randint(1, most)))


def signed(limit):
    return [*range(-limit, 0), *range(1, limit + 1)]


def random_rule():
    freq = random.choice([*SPANS, "YEARLY", "MONTHLY", "WEEKLY"])
    long = freq in ("YEARLY", "MONTHLY")
    short = SPANS[freq] < 100
    parts = {}

    def maybe(chance, name, value):
        if random.random() < chance:
            parts[name] = value

    maybe(0 if short else 0.3, "BYMONTH", some(range(1, 13), 4))
    # dateutil misplaces the days that weeks 52 and 53 have in the next year.
    maybe(0.2 if freq == "YEARLY" and not parts else 0, "BYWEEKNO", some([*range(2, 52), -2, -10]))
    maybe(0.2 if freq == "YEARLY" and not parts else 0, "BYYEARDAY", some(signed(366)))
    if not (short or freq == "WEEKLY" or "BYWEEKNO" in parts or "BYYEARDAY" in parts):
        maybe(0.3, "BYMONTHDAY", some(signed(31), 5))
    maybe(1 if "BYWEEKNO" in parts else 0.4, "BYDAY", some(DAYS, 5))
    if long and not set(parts) - {"BYMONTH", "BYDAY"}:
        most = 53 if freq == "YEARLY" and "BYMONTH" not in parts else 5
        maybe(0.4, "BYDAY", some(f"{n}{day}" for n in signed(most) for day in DAYS))
    maybe(0 if freq == "SECONDLY" else 0.2, "BYHOUR", some(range(24)))
    maybe(0.2, "BYMINUTE", some(range(60)))
    maybe(0.1, "BYSECOND", some(range(60)))
    maybe(0.25 if parts else 0, "BYSETPOS", some([1, -1, 2, -2] if long else [1, -1], 2))
    maybe(0.5, "INTERVAL", random.choice([2, 3, 5, 7]))
    maybe(0.3, "WKST", random.choice(DAYS))
    return freq, parts


def give_up(*_):
    raise TimeoutError


def stamp(time):
    return time.strftime("%Y%m%dT%H%M%S")


signal.signal(signal.SIGVTALRM, give_up)
cases = []
while len(cases) < int(sys.argv[2]):
    freq, parts = random_rule()
    span = timedelta(days=SPANS[freq])
    seed = datetime(1995, 1, 1) + timedelta(seconds=random.randrange(25 * 365 * 86400))
    ending, count, share, skip = random.random(), random.randint(1, 40), random.random(), random.random()
    # dateutil counts positions in the first week from DTSTART, and RFC 5545 from the week's first day.
    if freq == "WEEKLY" and "BYSETPOS" in parts:
        seed -= timedelta(days=(seed.weekday() - DAYS.index(parts.get("WKST", "MO"))) % 7)
    rule = ";".join(f"{name}={value}" for name, value in {"FREQ": freq, **parts}.items())
    signal.setitimer(signal.ITIMER_VIRTUAL, 0.1)
    try:
        end = (seed + span).replace(microsecond=0)
        found = list(takewhile(lambda time: time < end, rrulestr(rule, dtstart=seed)))
    except (TimeoutError, ValueError):
        continue
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
    # DTSTART is always the first instance, whether or not the rule gives it.
    found = found if found[:1] == [seed] else [seed, *found]
    zone = ZoneInfo(random.choice(ZONES))
    # Python, like RFC 5545, gives a time that is skipped or repeated the offset from before the change.
    utc = lambda time: stamp(time.replace(tzinfo=zone).astimezone(timezone.utc)) + "Z"
    if ending < 0.3:
        rule += f";COUNT={count}"
        found = found[:count]
    instants = sorted({utc(time) for time in found})
    if 0.3 <= ending < 0.5:
        until = instants[int(share * len(instants))]
        rule += f";UNTIL={until}"
        instants = [time for time in instants if time <= until or time == utc(seed)]
    begin = utc(seed + span * max(skip - 0.4, 0))
    last = utc(seed + span * 0.95)
    instants = [time for time in instants if begin <= time < last]
    if len(instants) <= 5000 and begin < last:
        start = f"DTSTART;TZID={zone.key}:{stamp(seed)}"
        cases.append({"rule": rule, "start": start, "from": begin, "to": last, "instances": instants})
json.dump(cases, sys.stdout)
