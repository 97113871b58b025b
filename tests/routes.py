"""Who may use each route. A row is: route name, what its address names, and each method's least role."""

PUBLIC = "public"  # no account needed
OFF = "off"  # nobody, until it is set up
USER = "user"  # any account
VIEW = "view"  # anyone on the system's team
RATE = "rate"  # its experts and facilitators
RATE_OR_ADMIN = "rate or admin"
EDIT = "edit"  # its facilitators, and administrators
OWNER = "owner"  # the one person whose thing it is: here, the facilitator
ADMIN = "admin"
AUTHOR = "author"  # a rulebase's owner, here the facilitator, and administrators
SEAT = "seat"  # anyone on the team, and the meeting's guests
VOTE = "vote"  # experts, facilitators, and the meeting's guests
CHAIR = "chair"  # as EDIT, but the meeting's guests are told that they may not


def shows(level):
    return {"GET": level}


def form(level):
    return {"GET": level, "POST": level}


def button(level):
    return {"POST": level}


COLLECTION = {"GET": VIEW, "POST": EDIT}
ITEM = {"GET": VIEW, "PATCH": EDIT, "DELETE": EDIT}

PAGES = [
    ("health", None, shows(PUBLIC)),
    ("readiness", None, shows(PUBLIC)),
    ("single-sign-on", None, shows(OFF)),
    ("single-sign-on-done", None, shows(OFF)),
    ("api-schema", None, shows(PUBLIC)),
    ("api-docs", None, shows(PUBLIC)),
    ("sign-in", None, form(PUBLIC)),
    ("sign-out", None, button(USER)),
    ("forgotten-password", None, form(PUBLIC)),
    ("password_reset_confirm", "reset link", form(PUBLIC)),
    ("invitation", "invitation link", form(PUBLIC)),
    ("change-password", None, form(USER)),
    ("account", None, form(USER)),
    ("new-token", None, form(USER)),
    ("revoke-token", "token", button(OWNER)),
    ("users", None, shows(ADMIN)),
    ("edit-user", "user", form(ADMIN)),
    ("reset-link", "user", button(ADMIN)),
    ("invite-user", None, form(ADMIN)),
    ("account-history", None, shows(ADMIN)),
    ("home", None, shows(USER)),
    ("new-system", None, form(USER)),
    ("overview", "system", shows(VIEW)),
    ("settings", "system", COLLECTION),
    ("archive-system", "system", button(EDIT)),
    ("restore-system", "system", button(EDIT)),
    ("scales", "system", shows(VIEW)),
    ("edit-wording", "criterion", form(EDIT)),
    ("edit-range", "criterion", form(EDIT)),
    ("team", "system", shows(VIEW)),
    ("add-member", "system", form(EDIT)),
    ("invite-to-team", "system", form(EDIT)),
    ("edit-member", "member", form(EDIT)),
    ("remove-member", "member", button(EDIT)),
    ("withdraw-invitation", "invitation", button(EDIT)),
    ("worksheet", "system", shows(VIEW)),
    ("my-ratings", "system", shows(RATE_OR_ADMIN)),
    ("adopt-aggregate", "system", button(EDIT)),
    ("structure", "system", shows(VIEW)),
    ("failure-mode", "failure-mode", shows(VIEW)),
    ("duplicate", "failure-mode", button(EDIT)),
    ("ranking", "system", shows(VIEW)),
    ("history", "system", shows(VIEW)),
    ("row-history", "failure-mode", shows(VIEW)),
    ("import", "system", form(EDIT)),
    ("meetings", "system", shows(VIEW)),
    ("new-meeting", "system", form(EDIT)),
    ("meeting", "meeting", shows(VIEW)),
    ("edit-meeting", "meeting", form(EDIT)),
    ("edit-agenda", "meeting", button(EDIT)),
    ("meeting-failure-mode", "meeting", form(EDIT)),
    ("meeting-calendar", "meeting", shows(VIEW)),
    ("minutes", "meeting", shows(VIEW)),
    ("join", None, form(PUBLIC)),
    ("phone", "meeting", shows(SEAT)),
    ("vote-beforehand", "meeting", shows(RATE)),
    ("facilitate", "meeting", shows(EDIT)),
    ("projector", "meeting", shows(EDIT)),
]

API = [
    ("me", None, {"GET": USER, "PATCH": USER}),
    ("users", None, shows(ADMIN)),
    ("user", "user", {"PATCH": ADMIN}),
    ("tokens", None, form(USER)),
    ("token", "token", {"DELETE": OWNER}),
    ("rulebases", None, form(USER)),
    ("systems", None, form(USER)),
    ("system", "system", ITEM),
    ("restore-system", "system", button(EDIT)),
    ("criteria", "system", COLLECTION),
    ("criterion", "criterion", {"GET": VIEW, "PATCH": EDIT}),
    ("members", "system", COLLECTION),
    ("member", "member", ITEM),
    ("invitations", "system", form(EDIT)),
    ("invitation", "invitation", {"DELETE": EDIT}),
    ("duplicate", "failure-mode", button(EDIT)),
    ("my-rating", "failure-mode", {"PUT": RATE}),
    ("expert-ratings", "failure-mode", shows(VIEW)),
    ("adopt-aggregate", "system", button(EDIT)),
    ("rankings", "system", shows(VIEW)),
    ("history", "system", shows(VIEW)),
    ("row-history", "failure-mode", shows(VIEW)),
    ("import", "system", button(EDIT)),
    ("meetings", "system", COLLECTION),
    ("join", None, button(PUBLIC)),
    ("meeting", "meeting", {"GET": SEAT, "PATCH": CHAIR}),
    ("meeting-vote", "meeting", {"PUT": VOTE}),
    ("meeting-minutes", "meeting", shows(VIEW)),
    ("participant", "participant", {"PATCH": CHAIR}),
]
for control in ("start", "reveal", "decide", "new-round", "skip", "park", "go-to", "timer", "new-code", "end"):
    API.append((f"meeting-{control}", "meeting", button(CHAIR)))

for part in ("subset", "element", "failure-mode"):
    PAGES += [(f"new-{part}", "system", form(EDIT)), (f"edit-{part}", part, form(EDIT))]
    PAGES += [(f"{verb}-{part}", part, button(EDIT)) for verb in ("move", "archive", "restore")]
    API += [(f"{part}s", "system", COLLECTION), (part, part, ITEM)]
    API += [(f"{verb}-{part}", part, button(EDIT)) for verb in ("move", "restore")]

PAGES += [
    ("system-rulebase", "system", COLLECTION),
    ("new-criterion", "system", form(EDIT)),
    ("switch-criterion", "criterion", button(EDIT)),
    ("why", "failure-mode", shows(VIEW)),
    ("rulebases", None, shows(USER)),
    ("new-rulebase", None, form(USER)),
    ("import-rulebase", None, form(USER)),
    ("rulebase", "rulebase", shows(USER)),
    *(
        (name, "version", shows(USER))
        for name in ("rules", "terms", "audit", "viewer", "surface", "compare-rulebases", "fis")
    ),
    *((f"edit-{name}", "rulebase", form(AUTHOR)) for name in ("rules", "operators", "inputs", "new-input", "generate")),
    *((name, "rulebase", form(AUTHOR)) for name in ("repair", "publish", "describe-rulebase")),
    *((f"{verb}-rulebase", "rulebase", button(AUTHOR)) for verb in ("archive", "restore")),
    ("edit-variable", "variable", form(AUTHOR)),
    ("preview-variable", "variable", button(AUTHOR)),
    ("remove-input", "variable", button(AUTHOR)),
    ("reset-draft", "version", button(AUTHOR)),
]
API += [
    ("rulebase-preview", "system", shows(VIEW)),
    ("rank-stability", "system", shows(VIEW)),
    ("why", "failure-mode", shows(VIEW)),
    ("import-rulebase", None, button(USER)),
    ("rulebase", "rulebase", {"GET": USER, "PATCH": AUTHOR, "DELETE": AUTHOR}),
    *((name, "rulebase", button(AUTHOR)) for name in ("restore-rulebase", "generate", "repair", "publish")),
    *((name, "version", shows(USER)) for name in ("rulebase-version", "audit", "fis", "evaluate", "compare-rulebases")),
]

PAGES += [
    *(
        (name, "system", shows(VIEW))
        for name in (
            "actions",
            "board",
            "critical-items",
            "matrices",
            "roll-up",
            "compare-methods",
            "report",
            "completeness",
        )
    ),
    *((name, "system", COLLECTION) for name in ("costs", "revisions")),
    *((name, "system", form(EDIT)) for name in ("new-action", "edit-bands")),
    *((f"copy-{name}", name, form(VIEW)) for name in ("system", "subset", "element")),
    *((name, "action", shows(VIEW)) for name in ("action", "work-order")),
    *((name, "action", form(EDIT)) for name in ("edit-action", "close-action")),
    *((name, "revision", shows(VIEW)) for name in ("revision", "compare-revisions")),
    ("my-actions", None, shows(USER)),
    ("accept-risk", "failure-mode", form(EDIT)),
    ("withdraw-acceptance", "failure-mode", button(EDIT)),
    ("edit-zones", "matrix", form(EDIT)),
]
API += [
    *((name, "system", shows(VIEW)) for name in ("actions", "critical-items", "roll-up", "compare-methods", "report")),
    *((name, "system", COLLECTION) for name in ("costs", "revisions")),
    *((f"copy-{name}", name, button(VIEW)) for name in ("system", "subset", "element")),
    *((name, "revision", shows(VIEW)) for name in ("revision", "compare-revisions")),
    *((name, None, shows(USER)) for name in ("all-actions", "suggestions")),
    ("bands", "system", {"GET": VIEW, "PUT": EDIT}),
    ("matrix", "matrix", {"GET": VIEW, "PUT": EDIT}),
    ("mode-actions", "failure-mode", COLLECTION),
    ("acceptance", "failure-mode", {"PUT": EDIT, "DELETE": EDIT}),
    ("action", "action", {"GET": VIEW, "PATCH": EDIT}),
    ("close-action", "action", button(EDIT)),
    ("comments", "action", {"GET": VIEW, "POST": RATE_OR_ADMIN}),
]

PAGES += [
    ("import-job", "import", shows(EDIT)),
    ("carry-on-import", "import", button(EDIT)),
    ("undo-import", "import", button(EDIT)),
    ("save-import-profile", "import", button(EDIT)),
    ("remove-import-profile", "import profile", button(EDIT)),
]
API += [
    ("import-job", "import", shows(EDIT)),
    ("confirm-import", "import", button(EDIT)),
    ("undo-import", "import", button(EDIT)),
    ("save-import-profile", "import", button(EDIT)),
    ("import-profiles", "system", shows(EDIT)),
    ("import-profile", "import profile", {"GET": EDIT, "DELETE": EDIT}),
]
API += [("export", "system", shows(VIEW))]

PAGES += [
    *((name, "system", shows(VIEW)) for name in ("downtime", "evidence", "events", "lives", "mode-notes")),
    *((name, "system", form(EDIT)) for name in ("import-log", "observation")),
    *((f"{verb}-event", "event", button(EDIT)) for verb in ("archive", "restore", "reopen", "close")),
    ("settle-totals", "system", button(EDIT)),
    ("plant-downtime", None, shows(USER)),
    ("evidence-agenda", "system", button(EDIT)),
    ("new-event", "system", form(RATE_OR_ADMIN)),
    ("edit-event", "event", form(EDIT)),
    ("life", "element", shows(VIEW)),
    ("edit-life", "element", form(EDIT)),
    ("life-assumptions", "element", form(EDIT)),
    ("adopt-logged-mode", "element", button(EDIT)),
]
API += [
    ("plant-downtime", None, shows(USER)),
    ("downtime", "system", shows(VIEW)),
    ("evidence", "system", COLLECTION),
    ("events", "system", {"GET": VIEW, "POST": RATE_OR_ADMIN}),
    ("import-log", "system", button(EDIT)),
    ("observation", "system", {"GET": VIEW, "PATCH": EDIT}),
    ("event", "event", ITEM),
    ("restore-event", "event", button(EDIT)),
    ("settle-totals", "system", button(EDIT)),
    ("life", "element", shows(VIEW)),
    ("life-settings", "element", {"GET": VIEW, "PATCH": EDIT}),
    ("lives", "element", shows(VIEW)),
    ("life-table", "element", shows(VIEW)),
    ("adopt-logged-mode", "element", button(EDIT)),
]

PAGES += [
    *((name, "system", shows(VIEW)) for name in ("plan", "analyses", "tree")),
    *((name, "failure-mode", form(EDIT)) for name in ("rcm-function", "new-task")),
    *((name, "cause", button(EDIT)) for name in ("remove-cause", "cause-action")),
    *((f"{verb}-task", "task", button(EDIT)) for verb in ("archive", "restore")),
    ("causes", "system", COLLECTION),
    ("edit-cause", "cause", form(EDIT)),
    ("link-modes", "failure-mode", button(EDIT)),
    ("unlink-modes", "mode link", button(EDIT)),
    ("rcm", "failure-mode", COLLECTION),
    ("rcm-redesign", "failure-mode", button(EDIT)),
    ("rcm-sheet", "failure-mode", shows(VIEW)),
    ("edit-task", "task", form(EDIT)),
    ("checklist", "task", shows(VIEW)),
]
API += [
    *((name, "system", shows(VIEW)) for name in ("plan", "tasks", "analyses", "fishbone")),
    ("causes", "system", COLLECTION),
    ("cause", "cause", ITEM),
    ("cause-action", "cause", button(EDIT)),
    ("mode-links", "failure-mode", COLLECTION),
    ("mode-link", "mode link", {"DELETE": EDIT}),
    ("rcm", "failure-mode", {"GET": VIEW, "PUT": EDIT}),
    ("new-task", "failure-mode", button(EDIT)),
    ("task", "task", ITEM),
    ("restore-task", "task", button(EDIT)),
]

PAGES += [("import-system", None, form(ADMIN))]
API += [("import-system", None, button(ADMIN)), ("export-system", "system", shows(EDIT))]

#: What a route needs in its address in order to answer.
QUERIES = {"api:evaluate": "x=1&x=2&x=3", "api:compare-rulebases": "with=tebessa/1"}

ROUTES = {name: (subject, methods) for name, subject, methods in PAGES}
ROUTES |= {f"api:{name}": (subject, methods) for name, subject, methods in API}
