"""Tells the debugger of transformations; see ../offer-folder.ts, and ../offer.ts for the fields."""
import json
import os
import time
import zlib

FOLDER = os.environ.get("XSLT_DAP_OFFERS", "")


def key_of(stylesheet):
    uri, text = stylesheet.get("uri") or "", stylesheet.get("text")
    if text is None:
        return "%s %s" % (uri, os.path.getmtime(uri) if os.path.exists(uri) else "")
    return "%s %d %d" % (uri, len(text), zlib.crc32(text.encode("utf-8", "replace")))


def run(processor, stylesheet, key, transform, details):
    """Calls `transform` and reports it. `details` gets its result, or None if it failed, and gives more of the offer."""
    started = time.time()
    try:
        result = transform()
    except Exception as error:
        _report(processor, stylesheet, key, started, error, lambda: details(None))
        raise
    _report(processor, stylesheet, key, started, None, lambda: details(result))
    return result


def hide_our_frames(error):
    """Makes a traceback what it would be without us. From Python 3.11 on, a bare `raise` then adds no frame."""
    own = os.path.dirname(__file__)
    kept, entry = [], error.__traceback__
    while entry:
        if os.path.dirname(entry.tb_frame.f_code.co_filename) != own:
            kept.append(entry)
        entry = entry.tb_next
    for entry, following in zip(kept, kept[1:] + [None]):
        entry.tb_next = following
    error.__traceback__ = kept[0] if kept else None


def _report(processor, stylesheet, key, started, error, details):
    try:
        with open(os.path.join(FOLDER, "ignored"), encoding="utf-8") as ignored:
            is_ignored = key in ignored.read().split("\n")
        with open(os.path.join(FOLDER, "ran"), "a", encoding="utf-8") as ran:
            ran.write("%d\t%s\n" % ((time.time() - started) * 1e6, stylesheet.get("uri") or ""))
        if is_ignored and error is None:
            return
        offer = {"processor": processor, "key": key, "cwd": os.getcwd(), "clock": started * 1000, "stylesheet": stylesheet}
        try:
            offer.update(details())
        except Exception as failed:
            offer["obstacle"] = "its inputs could not be recorded: %s" % failed
        if error is not None:
            offer["error"] = str(error).strip() or type(error).__name__
        _wait_for_debugger(offer)
    except OSError:
        # The launch is over, and the build goes on by itself.
        pass


def _wait_for_debugger(offer):
    name = os.urandom(8).hex() + ".json"
    waiting = os.path.join(FOLDER, "waiting", name)
    with open(os.path.join(FOLDER, name), "w", encoding="utf-8") as file:
        json.dump(_without_none(offer), file)
    os.rename(os.path.join(FOLDER, name), waiting)
    while os.path.exists(waiting):
        time.sleep(0.005)


def _without_none(value):
    """A field that has no value is left out. Only the answer of a call can be null."""
    if isinstance(value, list):
        return [_without_none(each) for each in value]
    if not isinstance(value, dict):
        return value
    return {name: _without_none(each) for name, each in value.items() if each is not None or name == "answer"}
