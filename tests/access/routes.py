"""Who may use each route. A route that is missing here fails the test beside this file.

Each line is a URL, with `{names}` from the `records` fixture, and who may use each of its methods.
"""

ADMINISTRATORS = {"administrator", "administering requester"}
APPROVERS = {"approver", "administrator"}
STAFF = APPROVERS | {"clerk"}
STAFF_ADMINISTRATORS = STAFF & ADMINISTRATORS
# The requester filed the pending request. The clerk sent the file of quotes.
ITS_FIRM_AND_STAFF = STAFF | {"requester"}
ITS_SENDER = {"clerk"}
SIGNED_IN = ITS_FIRM_AND_STAFF | ADMINISTRATORS | {"other firm"}
ANYONE = SIGNED_IN | {"nobody"}


def read(who):
    return {"GET": who}


def post(who):
    return {"POST": who}


def form(who):
    return read(who) | post(who)


def each(url, words, methods):
    return {url.replace("*", word): methods for word in words.split()}


DOWNLOADS = "print pdf text yaml original"
BACKDATED = "breaker/{backdated_breaker} closure/{backdated_closure} withdrawal/{backdated_withdrawal}"
DECISIONS = "relief/{pending} circular/{draft} class/{proposal} " + BACKDATED

API = {
    **each("*/", "width apr oepw", form(ANYONE)),
    **each("*/", "sheet events rulebook schema docs health classes classes/IBM closures", read(ANYONE)),
    "sheet.csv": read(ANYONE),
    **each("classes/IBM/history*", "/ .csv", read(ANYONE)),
    **each("relief-list*", "/ .csv .xlsx", read(ANYONE)),
    "exchanges/": read(ANYONE) | post(STAFF),
    "relief/": read(ANYONE) | post(SIGNED_IN),
    **each("relief/*/", "renew preview", post(SIGNED_IN)),
    "relief/{pending}/": {"GET": ITS_FIRM_AND_STAFF, "PATCH": ITS_FIRM_AND_STAFF},
    "relief/{grant}/": {"GET": ANYONE, "PATCH": ITS_FIRM_AND_STAFF},
    "relief/{pending}/preview/": read(ITS_FIRM_AND_STAFF),
    "relief/{pending}/cancel/": post(ITS_FIRM_AND_STAFF),
    **each("relief/{pending}/*/", "approve reject", post(APPROVERS)),
    "relief/{grant}/amend/": post(ITS_FIRM_AND_STAFF),
    "relief/{grant}/withdraw/": post(APPROVERS),
    "relief/{grant}/withdraw/preview/": post(APPROVERS),
    **each("breakers/*/", "preview {breaker}/rescind/preview", post(STAFF)),
    **each("*/", "decisions decisions/backlog taught-passages", read(STAFF)),
    "decisions/approve/": post(APPROVERS),
    "taught-passages/{taught}/take-back/": post(STAFF),
    **each("decisions/*/", DECISIONS, read(STAFF)),
    **each("decisions/*/cancel/", DECISIONS, post(STAFF)),
    **each("decisions/*/approve/", DECISIONS, post(APPROVERS)),
    **each("decisions/*/reject/", DECISIONS, post(APPROVERS)),
    "breakers/": read(ANYONE) | post(STAFF),
    "breakers/{breaker}/": read(ANYONE),
    "breakers/{breaker}/rescind/": post(STAFF),
    "circulars/": read(ANYONE) | post(STAFF),
    "circulars/RG14-001/": {"GET": STAFF, "PATCH": STAFF},
    **each("circulars/RG14-001/*/", "resolve cancel", post(STAFF)),
    **each("circulars/RG14-001/*/", "approve reject", post(APPROVERS)),
    "circulars/{notice}/retract/": post(STAFF),
    "notices/": post(STAFF),
    "received/": form(STAFF),
    "checks/": post(ANYONE),
    "checks/{check}/": {"GET": ITS_SENDER, "DELETE": ITS_SENDER},
    "checks/{check}/result/": read(ITS_SENDER),
    "checks/{check}/attach/": post(ITS_SENDER),
}

PUBLIC_PAGES = {
    "/": read(ANYONE),
    **each(
        "/*",
        "classes/IBM/ relief/ relief.csv circulars/ circulars/compare/ circulars/RG13-018/",
        read(ANYONE),
    ),
    **each("/circulars/RG13-018/*/", DOWNLOADS, read(ANYONE)),
    **each("/*", "changes/ changes.atom", read(ANYONE)),
    "/board/": form(ANYONE),
    **each("/*", "board/update/ board.csv board.xlsx", read(ANYONE)),
    "/check/": form(ANYONE),
    "/check/{check}/": form(ITS_SENDER),
    "/check/{check}/result/": read(ITS_SENDER),
    **each("/check/{check}/*/", "remove 1/attach/{grant}", post(ITS_SENDER)),
    **each("/*/", "sign-in forgot-password set-password/x/y", form(ANYONE)),
    **each("/sign-in/*/", "company company/callback", read(ANYONE)),
    "/sign-out/": post(ANYONE),
    **each("/*/", "account account/password", form(SIGNED_IN)),
    "/account/link/": form(SIGNED_IN),
    "/account/invite/": form(ADMINISTRATORS),
    "/account/tokens/x/revoke/": post(SIGNED_IN),
}

DESK = {
    "": read(SIGNED_IN),
    **each("relief/*/", "new renew preview", form(SIGNED_IN)),
    "relief/{pending}/": read(ITS_FIRM_AND_STAFF),
    **each("relief/*/", "{pending}/edit {grant}/amend", form(ITS_FIRM_AND_STAFF)),
    "relief/{pending}/cancel/": post(ITS_FIRM_AND_STAFF),
    **each("relief/{pending}/*/", "approve reject", post(APPROVERS)),
    "relief/{grant}/withdraw/": form(APPROVERS),
    "inbox/pulse/": read(SIGNED_IN),
    **each("inbox/*/", "next backlog", read(APPROVERS)),
    "inbox/approve/": post(APPROVERS),
    **each("backdated/*/", BACKDATED, read(STAFF)),
    **each("backdated/*/cancel/", BACKDATED, post(STAFF)),
    **each("backdated/*/approve/", BACKDATED, post(APPROVERS)),
    **each("backdated/*/reject/", BACKDATED, post(APPROVERS)),
    **each("*/", "list exchanges breakers breakers/import breakers/{breaker}", form(STAFF)),
    **each("*/", "classes classes/proposals audit circulars circulars/{draft}", read(STAFF)),
    **each("classes/*/", "new import closures roots roots/SPXW IBM", form(STAFF)),
    "classes/proposals/{proposal}/": read(STAFF) | post(APPROVERS),
    "classes/proposals/{proposal}/cancel/": post(STAFF),
    **each("classes/proposals/{proposal}/*/", "approve reject", post(APPROVERS)),
    **each("circulars/*/", "new import issue correct/RG13-018 {draft}/edit {draft}/check", form(STAFF)),
    **each("circulars/{draft}/*/", f"lookup {DOWNLOADS}", read(STAFF)),
    **each(
        "circulars/*/",
        "attach/RG13-018 {draft}/cancel {draft}/resolve {draft}/attach {draft}/add-classes",
        post(STAFF),
    ),
    "circulars/retract/{notice}/": post(STAFF),
    "circulars/taught/": read(STAFF),
    "circulars/taught/{taught}/take-back/": post(STAFF),
    **each("*/", "received received/{arrival} received/{arrival}/file", read(STAFF)),
    "received/{arrival}/overrule/": post(STAFF),
    **each("circulars/{draft}/*/", "approve reject", post(APPROVERS)),
    **each("*/", "webhooks webhooks/{webhook}", form(ADMINISTRATORS)),
}

ADMIN = {
    "": read(ADMINISTRATORS),
    **each("*/", "login password_change jsi18n core", read(ADMINISTRATORS)),
    "logout/": post(ANYONE),
    "core/mail/": form(ADMINISTRATORS),
    **each("core/*/", "user user/add user/{user}/change", form(ADMINISTRATORS)),
    **each(
        "circulars/*/", "classrecord classrecord/add classrecord/{class}/change", form(STAFF_ADMINISTRATORS)
    ),
    **each("circulars/*/", "rootrecord rootrecord/add rootrecord/{root}/change", form(STAFF_ADMINISTRATORS)),
    **each("circulars/*/", "closure closure/add closure/{closure}/change", form(STAFF_ADMINISTRATORS)),
    "circulars/classrecord/{class}/delete/": form(set()),
}

ROUTES = {
    prefix + url: methods
    for prefix, table in [("/api/v1/", API), ("", PUBLIC_PAGES), ("/desk/", DESK), ("/admin/", ADMIN)]
    for url, methods in table.items()
}

SERIOUS = ["backdated", "unusual_size", "unusual_length", "narrows", "restores"]
# What is sent, so that a missing check would make the change and not stop at a bad body.
# A page gets all of it; an API route, the fields for the last word of its URL.
FORM = {"version": 1, "reason": "A reason", "do": "approve", "acknowledged": SERIOUS}
BODIES = {
    "approve": {"version": 1},
    **{verb: {"reason": "A reason"} for verb in ("reject", "withdraw", "cancel", "rescind")},
    "amend": {"through": "2090-01", "explanation": "Longer"},
    "exchanges": {"code": "MIAX", "name": "MIAX Options", "time_zone": "ET"},
    "breakers": {"symbol": "KO", "triggered_at": "2013-03-04 09:00"},
}
