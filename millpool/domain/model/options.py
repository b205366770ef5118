"""What a user may ask of a solve. The command line and the API share these fields."""

from typing import Literal

from pydantic import Field

from millpool.domain.model.values import Count, Value

Algorithm = Literal["hybrid", "iga", "ga", "milp"]

DEFAULT_TIME_LIMIT_SECONDS = 10.0
LONGEST_TIME_LIMIT_SECONDS = 86_400


class GeneticParameters(Value):
    """The parameters of `iga` and `ga`. The defaults are the published ones."""

    population: int = Field(
        default=200, strict=True, ge=2, le=5_000, description="Individuals.", examples=[200]
    )
    generations: Count = Field(
        default=350, description="Generations, unless `max_iterations` is given.", examples=[350]
    )
    bits: int = Field(
        default=10, strict=True, ge=4, le=15, description="Bits in one gene.", examples=[10]
    )
    crossover_rate: float = Field(
        default=0.8, ge=0, le=1, description="The part of the population crossed.", examples=[0.8]
    )
    mutation_rate: float = Field(
        default=0.3, ge=0, le=1, description="The part of the population mutated.", examples=[0.3]
    )
    tournament_share: float = Field(
        default=0.6, gt=0, le=1, description="The part drawn into a tournament.", examples=[0.6]
    )
    niche_distance: float = Field(
        default=5,
        ge=0,
        le=1_000,
        description="L: of two individuals closer than this, `iga` penalises the worse.",
        examples=[5],
    )
    fitness_scale: float = Field(
        default=1e7, gt=0, le=1e30, description="K: fitness is K / cost.", examples=[1e7]
    )


class SolveOptions(Value):
    """How to search, and for how long."""

    algorithm: Algorithm = Field(
        default="hybrid", description="The search to run.", examples=["hybrid"]
    )
    time_limit_seconds: float | None = Field(
        default=None,
        strict=True,
        gt=0,
        le=LONGEST_TIME_LIMIT_SECONDS,
        description="Covers the whole solve. Left out: 10, or a day with `max_iterations`.",
        examples=[10],
    )
    max_iterations: Count | None = Field(
        default=None,
        description="Paces the search by work done, so that a seed always gives the same plan.",
        examples=[1000],
    )
    seed: int = Field(
        default=0,
        strict=True,
        ge=0,
        le=2**63 - 1,
        description="Seeds every random choice.",
        examples=[0],
    )
    genetic: GeneticParameters = Field(
        default=GeneticParameters(), description="The parameters of `iga` and `ga`."
    )

    @property
    def seconds_allowed(self) -> float:
        if self.time_limit_seconds is not None:
            return self.time_limit_seconds
        return LONGEST_TIME_LIMIT_SECONDS if self.max_iterations else DEFAULT_TIME_LIMIT_SECONDS
