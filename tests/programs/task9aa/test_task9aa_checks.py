"""TASK9AA's warnings of inputs that cannot be right: each on both sides of its threshold."""

import pytest

import legacy_port
from legacy_port.resources import CARDS


def remarks(setting):
    """The warnings that are not about what the run gave."""
    warnings = legacy_port.run("task9aa", set=setting).warnings
    return " | ".join(text for text in warnings if not text.startswith("negative"))


@pytest.mark.parametrize(
    ("wrong", "right", "warning"),
    [
        ("POP=49*1,7*0", "POP=50*1,6*0", "POP sums to only 49; the unit is persons"),
        ("POP=56*35.5", "POP=56*36.5", "POP sums to only 1988"),
        ("POP=29*10.5,27*10", "POP=28*10.5,28*10", "not thousands"),
        ("POP(:,2,:)=28*0", "POP(:,2,2)=14*0", "POP has no females"),
        ("POP(:,1,2)=13*10,130", "POP(:,1,2)=13*10,128", "POP(14,1,2) is 130, the sum of the other ages"),
        ("POP(3,1,1)=-4", "POP(3,1,1)=0", "the unit is persons"),
        ("BASEYR=60", "BASEYR=0", "give the whole year"),
        ("AL=13", "AL=13 POP(14,:,:)=4*0", "AL is 13, SL is 2, RL is 2, so 175 of the people in POP are in no total"),
        ("RL=1", "RL=1 POP(:,:,2)=28*0", "895 of the people"),
        ("FR(:,1)=2*0,9*.11,3*0", "FR(:,1)=2*0,9*.12,3*0", "non-native women 0.99 children each"),
        ("FR(:,2)=2*0,4*2.6,8*0", "FR(:,2)=2*0,4*2.5,8*0", "native women 10.4 children each"),
        ("FR(:,2)=14*0", "FR(:,2)=14*0 POP(:,:,2)=28*0", "native women 0 children each"),
        ("FR(12,1)=.1", "FR(11,1)=.1", "rows slipped"),
        ("FR(1,1)=.1", "FR(2,1)=.1", "rows slipped"),
        ("SR(2:8,:,1)=14*.79", "SR(2:8,:,1)=14*.81", "not the share who die"),
        ("SR(14,:,1)=.94,.96", "SR(14,:,1)=.92,.96", "for five years, not for one"),
        ("MIGR(3,1,1)=.05", "MIGR(3,1,1)=.1", "1 for no migration"),
        ("MIGR=56*.49", "MIGR=56*.51", "1 plus the net rate"),
        ("SOMR(7,1,1)=.5", "SOMR(7,1,1)=.5 OMR(7,1,1)=.5", "not read without --fix secondary-turnover"),
        ("CEMLTI=.2", "CEMLTI=.2 ENCLV=.1", "CEMLTI has no effect"),
        ("EMULTI=.2", "EMULTI=.2 OENCLV=.1", "EMULTI has no effect"),
        ("LFPR(5,1,1)=1.01", "LFPR(5,1,1)=1", "a share of 1"),
        ("LFPR(2,1,1)=.1", "LFPR(3,1,1)=.1", "children under 10"),
        ("LFPR=56*0", "LFPR(:,2,:)=28*0", "nobody in the labour force"),
        ("UR=56*.71", "UR=56*.69", "71% of the labour force"),
        ("CONSLB(3,:)=.6,.5", "CONSLB(3,:)=.5,.5", "unemployed can take more jobs than there are of them"),
        ("OPLBR(1,:)=.6,.5", "OPLBR(1,:)=.5,.5", "OPLBR(1,1) and OPLBR(1,2) sum to 1.1"),
        ("CONDEM=.1,.5,0,.2,.8,0", "CONDEM=1,5,0,2,3,0", "CONDEM is at most 1.3 in a cycle; the unit is jobs"),
        ("OPDEM=6*4.9", "OPDEM=6*5.1", "not thousands"),
        ("CONDEM(3,1)=305000", "CONDEM(3,1)=304000", "305,000 jobs for 6,097 people"),
        ("REV(2)=1e6", "REV(2)=1e6 EMPCT=1e-5", "REV has no effect"),
        ("EMPCT=1e-5", "EMPCT=0", "EMPCT has no effect"),
        ("TL=4", "TL=4 OPDEM(4,:)=300,500", "the jobs end with cycle 3"),
        ("TL=5 OPDEM(4:5,1)=2*300", "TL=4 OPDEM(4,:)=300,500 CONDEM(4,1)=9", "OPDEM(4:5,2) is 0, so the unskilled"),
        ("SXR=.53,.5", "SXR=.51,.5", "SXR sums to 1.03"),
        ("OIMGWS(7,1,1)=.22", "OIMGWS(7,1,1)=.24", "OIMGWS sums to 0.966"),
        ("OSPAS(7,2,1)=.5", "OSPAS(7,2,1)=.4", "more than one spouse"),
        ("OIMGW(7,1,1)=50 ALPHA=.9", "OIMGW(7,1,1)=50 ALPHA=.9 BETA=.1", "ALPHA and BETA sum to 0.9"),
        ("SODPIM(2,1,1)=5", "SODPIM(2,1,1)=5 SOIMGW(7,1,1)=3", "SOIMGW has no workers"),
        ("OIMGWS(7,1,2)=.01", "OIMGWS(7,1,2)=.01 OMR(7,1,2)=.8 SOMR(7,1,2)=.8", "OMR is 0 for Natives"),
        ("TSRO=5", "TSRO=0", "TSRO has no effect"),
        ("OPLBR(4,2)=.5", "OPLBR(3,2)=.5", "have no effect"),
    ],
)
def test_a_doubtful_input_warns_and_its_neighbour_does_not(wrong, right, warning):
    assert warning in remarks(wrong)
    assert remarks(right) == ""


def test_people_in_thousands_warn_from_cards_and_from_tables(cli, tmp_path):
    deck = (CARDS / "task9aa/kenai.deck").read_text().splitlines()
    for number, card in enumerate(deck):
        if card.startswith("POP "):
            deck[number] = card[:16] + "".join(f"{float(count) / 1000:8}" for count in card[16:72].split())
    (tmp_path / "thousands.deck").write_text("\n".join(deck))
    assert cli("deck", "export", "task9aa", "thousands.deck", "--out", "tables").status == 0
    for source in ("thousands.deck", "tables"):
        assert "POP sums to only 6.097" in cli("run", "task9aa", source).err


def test_another_town_with_kenais_migration_is_told_so(cli):
    assert "MIGR is still Kenai's" in cli("run", "task9aa", "--set", "POP=56*120").err
    assert "MIGR is still Kenai's" not in cli("run", "task9aa", "--set", "POP=56*119").err
    assert "MIGR is still Kenai's" not in cli("run", "task9aa", "--set", "POP=56*120 MIGR=56*1").err
