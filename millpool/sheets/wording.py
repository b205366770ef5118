"""Why a sheet cannot be imported."""

from millpool.domain.wording import Wording


class BadFile(Wording):
    """Why a file cannot be opened, or has nothing to import."""

    NOT_A_SHEET = "This is not CSV, xlsx, xls, ods or JSON"
    NOT_A_WORKBOOK = "This is not an xlsx, xls or ods workbook; save it as xlsx"
    MARKUP = "This is a web page or XML; open it in a spreadsheet program and save it as xlsx"
    PASSWORD = "The workbook has a password; save a copy without one"
    DAMAGED = "The workbook is damaged ({error}); save it again as xlsx"
    STRAY_QUOTE = "Row {row:integer} is not valid CSV; look for a stray quote: {error}"
    BAD_BYTE = "Byte {byte:number} is not {encoding}. Save it as UTF-8, or set `encoding`"
    UNKNOWN_ENCODING = (
        "Its encoding is unknown. Save it as UTF-8, or set `encoding`, such as cp1250"
    )
    TWO_ENCODINGS = "{chinese!r} with encoding=gb18030 is {korean!r} with encoding=cp949; set that"
    NOT_A_CODE_PAGE = "Input should be a code page, like utf-8, cp1250, shift_jis or iso-8859-2"
    EMPTY = "The file is empty"
    ONLY_HIDDEN = "The file is empty, but for the hidden sheet {sheet!r}; unhide it"
    NO_ROWS = "The file is empty: it has no row to import under its header"
    PASSED_OVER = "{words}. Passed over: {parts:words}"
    MANY_SHEETS = "It is over the limit of {most:integer} sheets"
    MANY_CELLS = "The sheet is over the limit of {most:number} cells."
    MANY_ROWS = "The sheet is over the limit of {most:number} rows."
    LONG_ROW = "Row {row:integer} is over the limit of {most:number} cells."
    LARGE_SHEET = "A sheet is over the limit of {rows:number} rows or {columns:number} columns."
    LARGE_WORKBOOK = "The workbook is over the limit of {most:number} cells."
    LARGE_UNPACKED = "The workbook unpacks to more than the limit of {most:number} bytes."
    MANY_CLOSED_DAYS = "The import is over the limit of {most:number} closed days."
    NOT_A_PROBLEM = "A problem needs a workbook with sheets of suppliers, offers and orders."
    NO_SUCH_RULE = "There is no rule {text!r}"


class BadHeading(Wording):
    """What is wrong with a sheet's columns, or with a mapping of them."""

    NO_HEADER = (
        "No header row was found. Row {row:integer} has {seen}; {needs}. Rename the headings, or "
        "use a mapping"
    )
    LACKING = (
        "A sheet of {kind} needs a column {fields:words}; add it, or give its value in a mapping"
    )
    MISNAMED = (
        "A sheet of {kind} needs a column {fields:words}; rename one of {unread}, add it, or give "
        "its value in a mapping"
    )
    MAY_HOLD = (
        "This column is not read, and may hold the {field} that no other gives. Rename it; or in a "
        "mapping, give it its field or leave it out"
    )
    FIELD = "{field}"
    TWIN = "Column {column} also means {field}; rename one, or leave it out in a mapping"
    WEIGHTY = (
        "It changes what other columns mean, and is not applied. Work it into them, and leave it "
        "out in a mapping"
    )
    VERSIONS = "Several versions would run in turn; keep one of each"
    MAY_INCLUDE_SETUP = (
        "It may include the set-up, which would then count twice. If so, leave the set-up out; if "
        "not, confirm it in a mapping"
    )
    UNKNOWN_UNIT = (
        "{unit!r} is no unit that {field} is read in ({units}). Convert the column and its "
        "heading, or state its unit in a mapping"
    )
    UNKNOWN_RATE = (
        "{unit!r} is no unit that a price is read in. Convert the column and its heading to a "
        "price per kg, per lb or per piece, or for a machine per hour; or state its unit in a "
        "mapping"
    )
    NO_UNIT = (
        "Nothing says the unit of {field}; put one of {units} in the heading, in brackets, or "
        "state it in a mapping"
    )
    NO_UNIT_OF_DISTANCE = (
        "Nothing says that these are distances in km or in miles; write the unit in the table's "
        "corner, or state it in a mapping"
    )
    STRAY_UNIT = (
        "It is not clear whose unit this is; put it right after that column, or leave it out in a "
        "mapping"
    )
    OTHER_ZONE = (
        "The heading says {named}, and the owner's time zone is {zone}; set its `time_zone`, or "
        "name an IANA zone there"
    )
    OTHER_DAYS = "The headings of this shift name different days; write it in one cell"
    LOST_COLUMNS = "The mapping names {lost:words}; the sheet has {found:words}"
    LOST_SAVED_COLUMNS = (
        "The saved mapping names {lost:words}; the sheet has {found:words}. Check that its units "
        "still hold"
    )
    NO_SUCH_SHEET = "It fits no sheet, by name or by columns. The sheets are {names:words}"
    UNIT_WITHOUT_FIELD = "A column with a unit or words needs its field too"
    VALUE_NEEDS_COLUMN = "A status or a unit needs a column; a unit may also be a column's own"
    NO_SUCH_FIELD = "{kind} has no field {field:text}; its fields: {fields}"
    NO_SUCH_UNIT = "{field:text} has no unit {unit}; its own: {units}"


class BadCell(Wording):
    """Why a cell cannot be read."""

    BLANK = "It needs a value"
    NOT_COMPUTED = (
        "The formula has no saved result; open the workbook, recalculate it and save it again"
    )
    ERROR = "The cell holds the error {error}; mend its formula"
    STRUCK = "The cell is struck through; clear it, or take it with `include_hidden`"
    MERGED = "The cell is merged with the one to its left; give each column its own cell"
    NOT_A_NUMBER = "{text!r} is not a number"
    NOT_WHOLE = "{text!r} is not a whole number"
    NO_DECIMAL_POINT = "{text!r} has no decimal point"
    NO_DECIMAL_COMMA = "{text!r} has no decimal comma"
    TWO_NUMBERS = (
        "{text!r} is {point} with decimal=point and {comma} with decimal=comma; set that option"
    )
    NOT_A_RATIO = "Write {percent}% with its sign, or as {ratio}"
    OTHER_UNIT = "{text!r} is in {unit!r}, which {field} is not read in; convert it to {base}"
    OTHER_RATE = (
        "{text!r} is in {unit!r}, which no price is read in; convert it to a price per kg, per lb "
        "or per piece, or for a machine per hour"
    )
    HOURS_OR_MINUTES = (
        "{text!r} may be hours or minutes; write h:mm:ss, or state the unit h:mm or mm:ss"
    )
    NOT_MINUTES = "{text!r} is hours and minutes, under a heading of mm:ss; retype it as 0:mm:ss"
    NO_COLON = (
        "{text!r} has a point, under a heading of {unit}; write a colon, or state another unit"
    )
    FOREIGN_CURRENCY = (
        "The market's prices are in {usual}, and this is in {sign}; convert it to {usual}"
    )
    MIXED_CURRENCIES = "Other prices are in {usual}, and this is in {sign}; convert it to {usual}"
    MIXED_VOLUMES = "Other volumes are in {usual}, and this is in {unit}; use one unit"
    NOT_A_DATE = "{text!r} is not a date; write it like 2037-02-20 16:00"
    NOT_IN_THAT_ORDER = "{text!r} is not a date with date_order={sequence}"
    FORMATTED_AS_A_DATE = "{figure} is formatted as a date, and is none"
    TWO_DATES = (
        "{text!r} is {dmy} with date_order=dmy and {mdy} with date_order=mdy; set that option"
    )
    YEAR_FIRST = (
        "{text!r} may have its year first; write all four digits, or set date_order to ymd, dmy or "
        "mdy"
    )
    SWAPPED = (
        "Excel holds {held}, but the dates that it left as text suggest {meant}: it swapped day "
        "and month where it could. Retype them, or give the column the unit `{swapped}` or "
        "`{converted}` in a mapping"
    )
    DAYS_OR_YEAR = "{text!r} may be two days, or a day and its year; write each in full"
    MANY_DAYS = "It is over the limit of {most:number} days"
    DAYS_OUT_OF_RANGE = "Input should be from 0 to {most:number} days"
    NOT_A_WINDOW = "Write windows like 2037-01-05 08:00 to 2037-01-09 18:00"
    NOT_A_SHIFT = (
        "{text!r} is not a clear shift; write shifts like Mon-Fri 08:00-17:00; Sat 08:00-12:00, or "
        "with am and pm"
    )
    NO_WORKING_HOURS = (
        "{text!r} has no working hours; write shifts like Mon-Fri 08:00-17:00; Sat 08:00-12:00, or "
        "with am and pm"
    )
    NOT_A_CLOCK = "{text!r} is no clear time of day; write it like 16:00 or 4pm"
    PRICE_OF_WHAT = (
        "Nothing says what this is the price of; write it like 2.10/kg, 0.35/pc or 90/h, or give "
        "the column its field in a mapping"
    )
    MONEY_OR_HOURS = (
        "This minimum may be money or hours; write it like $150 or 2 h, or in a mapping read the "
        "column as `minimum_charge` or `min_lot_hours`"
    )
    COUNT_OF_A_SERVICE = (
        "A service takes any number of lots, so this is no count of machines; clear it, or leave "
        "the column out in a mapping"
    )
    BAD_COUNT = "A count of like machines should be from 1 to {most:integer}"
    PIECE_WEIGHT_ALONE = "A weight per piece needs the order's `quantity`"
    NO_DAYS = "{text!r} names no days; write them like Mon-Fri"
    HALF_A_SHIFT = "A shift needs both `shift_start` and `shift_end`"
    NOT_A_PRIORITY = (
        "{text!r} is no priority; write a number from 1, or rush, high, normal or low, or "
        "translate the word in a mapping"
    )
    NOT_A_STATUS = (
        "{text!r} does not say whether the row counts; write open, done or cancelled, or "
        "translate the word in a mapping"
    )
    NOT_YES_OR_NO = "{text!r} is neither yes nor no"
    NO_CAPABILITY = "{text!r} names no capability; write which, or translate the word in a mapping"


class BadRow(Wording):
    """What is wrong with a row of a sheet, or with several."""

    SAME_IN_ROWS = "{words}. The same in rows {rows:words}"
    WITH_VALUES = "{words}, with {values:words}"
    STOPPED = "checking stopped there"
    MANY_CELLS = "It has more cells than the header; put quotes around any {delimiter!r}"
    STATUS_ABOVE = "{text!r} may hold for the rows below; say it in a column `status`"
    DUPLICATE = "Duplicate: {key} is already used in row {row:integer}"
    TWO_LENGTHS = "A road is the same both ways, and is {km} km long as stated in row {row:integer}"
    SEVERAL_ROWS = "the rows of one order need a column `step` or `line`"
    LIST_THE_CUSTOMER = "list it in a sheet of customers, or set `add_customers` in a mapping"
    SAID_TWICE = "Column {column} gives another {field}; state one"
    NO_SHOP = "It needs a shop"
    HOURS_OF_A_DATE = (
        "Hours for one date cannot be stored; close that day, or give the machines windows"
    )
    TWO_CALENDARS = "Give either windows, or a first and last free time"
    CLOSED_WITHOUT_WEEK = (
        "Closed dates need a column {field}; leave its cell blank for around the clock"
    )
    OTHER_LENGTH = "Row {row:integer} gives this road another length; state one"
    MANY_SHOPS = "One distance can join at most {most:integer} shops; give them locations"
    NO_STEPS = "The sheet of steps has no row with this {fields}"
    STEPS_IN_TWO_SHEETS = "It has steps in {sheets:words}; leave one sheet out"
    SOME_STEPS_NUMBERED = "Only some of its steps have a number; number them all"
    HOURS_OF_A_PART = (
        "A part's steps serve any quantity, so they need a time per piece, and no hours"
    )
    HIDDEN_STEP = "This step is hidden, and others of its order are not; show or hide them all"
    STATUS_OF_A_STEP = (
        "It may be the order that is done, or only this step; give each step a status"
    )
    STEP_WITHOUT_ORDER = "A row with a step needs its order's reference"
    DUPLICATE_STEP = "Duplicate: this order has such a step in row {row:integer}"
    STEPS_DISAGREE = (
        "Another step of this order says otherwise; state it once, or alike on each row"
    )
