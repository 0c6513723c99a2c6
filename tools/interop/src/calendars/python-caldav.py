"""Works on the server at the given URL through python3-caldav, and prints what it saw as JSON."""
import json
import sys
from datetime import datetime, timezone

import caldav


def utc(*parts):
    return datetime(*parts, tzinfo=timezone.utc)


def summaries(items):
    return sorted(item.vobject_instance.contents[kind][0].summary.value for item in items
                  for kind in item.vobject_instance.contents if kind in ("vevent", "vtodo"))


def item(kind, uid, *lines):
    head = ["BEGIN:VCALENDAR", "VERSION:2.0", "PRODID:test", f"BEGIN:{kind}", f"UID:{uid}", "DTSTAMP:20260101T000000Z"]
    return "\r\n".join([*head, f"SUMMARY:{uid}", *lines, f"END:{kind}", "END:VCALENDAR", ""])


principal = caldav.DAVClient(sys.argv[1], username="ada", password="secret").principal()
seen = {"theirs": summaries(principal.calendars()[0].events())}
work = principal.make_calendar(name="Wörk", cal_id="work")
seen["names"] = sorted(calendar.name for calendar in principal.calendars())
work.save_event(item("VEVENT", "weekly", "DTSTART:20200106T100000Z", "DTEND:20200106T110000Z", "RRULE:FREQ=WEEKLY"))
work.save_event(item("VEVENT", "once", "DTSTART:20250101T100000Z"))
work.save_todo(item("VTODO", "task", "STATUS:NEEDS-ACTION"))
january = utc(2026, 1, 1), utc(2026, 2, 1)
seen["instances"] = sum(found.data.count("RECURRENCE-ID") for found in work.date_search(*january, expand=True))
seen["busy"] = work.freebusy_request(*january).data.count("FBTYPE=BUSY")
seen["open"] = summaries(work.todos())

copy = work.objects(load_objects=True)
work.todos()[0].complete()
work.event_by_uid("once").delete()
changed, removed = copy.sync()
seen.update(changed=summaries(changed), removed=len(removed), stillOpen=summaries(work.todos()))
json.dump(seen, sys.stdout)
