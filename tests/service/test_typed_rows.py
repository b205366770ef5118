from datetime import datetime

import pytest
from sqlalchemy import MetaData

from app.db.tables import lots
from app.db.typed_tables import Row, table_of


def test_a_part_of_a_row_may_not_hide_that_a_column_can_be_null():
    class Forecast(Row):
        id: str
        expected_finish: datetime

    with pytest.raises(TypeError, match=r"lots in \['expected_finish'\]"):
        lots.select_part(Forecast)


def test_a_column_has_one_type():
    class Mixed(Row):
        amount: int | str

    with pytest.raises(TypeError, match="'amount' should have one type"):
        table_of("mixed", MetaData(), Mixed)
