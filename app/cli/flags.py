"""The options that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

from millpool.domain.model.options import Algorithm
from millpool.sheets.options import DateOrder, DecimalMark

AlgorithmName = Annotated[Algorithm, typer.Option(help="The search to run.")]
TimeLimit = Annotated[
    float | None,
    typer.Option(metavar="S", help="Seconds for the whole solve; 10 if no limit is given."),
]
MaxIterations = Annotated[
    int | None, typer.Option(metavar="N", help="Pace by work done, so that a seed gives one plan.")
]
Seed = Annotated[int, typer.Option(metavar="N", help="Seeds every random choice.")]
Start = Annotated[
    str | None, typer.Option(metavar="TIME", help="When the plan starts: 2037-01-05T08:00:00Z.")
]
Output = Annotated[Path | None, typer.Option(metavar="FILE", help="Write the plan here, as JSON.")]
Workbook = Annotated[Path | None, typer.Option(metavar="FILE", help="Write it here, as xlsx.")]
Decimal = Annotated[DecimalMark | None, typer.Option(help="A sheet's decimal mark.")]
DayOrMonth = Annotated[DateOrder | None, typer.Option(help="Day, month or year first.")]
FileEncoding = Annotated[
    str | None, typer.Option(metavar="NAME", help="A CSV file's encoding, such as cp1250.")
]
MappingFile = Annotated[
    Path | None, typer.Option(metavar="FILE", help="What the sheets' columns mean, as JSON.")
]
IncludeHidden = Annotated[
    bool, typer.Option("--include-hidden", help="Take hidden and struck rows too.")
]
