"""What the declaration of a setting promises holds in the file's schema."""

import pytest
from pydantic import ValidationError

from pushover_mn.model.definition.building import Analysis, Rules, Seismic
from pushover_mn.model.definition.check_settings import CheckSettings, DesignLoads
from pushover_mn.model.definition.setting import eased_keys, settings_of
from pushover_mn_adapters.inputs.building.frame_schema import BuildingKeys

TABLES = {"seismic": Seismic, "analysis": Analysis, "verdict": Rules, "loads": DesignLoads, "checks": CheckSettings}
RANGED = [(name, key, each) for name, table in TABLES.items() for key, each in settings_of(table).items() if each.most]


@pytest.mark.parametrize(("name", "key", "setting"), RANGED, ids=[key for _, key, _ in RANGED])
def test_a_setting_takes_its_upper_bound_and_no_more(name, key, setting):
    def read(value):
        is_list = key in ("pattern", "wind", "beam_margin", "column_margin")
        return BuildingKeys.model_fields[name].annotation(**{key: [value, value] if is_list else value})

    read(setting.most)
    with pytest.raises(ValidationError):
        read(setting.most + 2)


def test_a_setting_is_eased_on_one_side_of_its_default():
    assert eased_keys(Rules()) == eased_keys(Analysis(pattern=(1.0, 2.0))) == eased_keys(CheckSettings()) == []
    assert eased_keys(Rules(beam_margin=(1.2, 1.1), friction=0.6, tau_area="bD")) == [
        "beam_margin",
        "tau_area",
        "friction",
    ]
    assert eased_keys(Rules(beam_margin=(1.2, 1.2), friction=0.4)) == []
