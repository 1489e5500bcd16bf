"""A harvest's names, for the command line."""

import pandas as pd

from dircomm_core.harvesting.result import Harvest


def captions(result: Harvest) -> tuple[str, ...]:
    return tuple(each.name for each in result)


def captioned_frame(result: Harvest) -> pd.DataFrame:
    return result.to_frame()
