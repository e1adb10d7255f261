"""The specifiers of OPEN, CLOSE and INQUIRE; the run-time library numbers them in this order."""

OPTIONS = ("FILE", "STATUS", "ACCESS", "FORM", "BLANK", "POSITION", "ACTION")
LOGICAL_INQUIRIES = ("EXIST", "OPENED", "NAMED")
INQUIRED_NUMBERS = (*LOGICAL_INQUIRIES, "NUMBER", "RECL", "NEXTREC")
INQUIRED_TEXTS = (
    "NAME",
    "ACCESS",
    "SEQUENTIAL",
    "DIRECT",
    "FORM",
    "FORMATTED",
    "UNFORMATTED",
    "BLANK",
)
