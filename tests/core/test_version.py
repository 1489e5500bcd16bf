from importlib.metadata import version

import dircomm_core as dc


def test_the_version_is_that_of_the_installed_package():
    assert dc.__version__ == version("dircomm")
