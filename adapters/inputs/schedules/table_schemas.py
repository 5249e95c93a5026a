"""The fields of each table, with their Japanese headers (the first alias) and units."""

from ...files.headers import Field, TableSchema

_NAME = Field("name", ("符号", "mark", "名称", "柱符号", "梁符号", "部材符号"))
_HOOPS = ("帯筋", "フープ", "フープ筋", "hoop")
_STIRRUPS = ("あばら筋", "スターラップ", "stirrups", "stirrup", "STP", "肋筋", "アバラ筋")
_SECTION = (
    _NAME,
    Field("kind", ("種別", "構造種別", "構造", "type")),
    Field("b", ("幅", "Dy", "size_y", "width", "柱幅", "梁幅"), "mm"),
    Field("D", ("せい", "Dx", "size_x", "depth", "柱せい", "梁せい", "成", "直径"), "mm"),
    Field("size", ("断面", "断面寸法", "寸法", "bxD", "b×D", "柱断面", "梁断面", "柱寸法", "梁寸法", "Dy×Dx", "DyxDx")),
    Field("Fc", ("コンクリート強度", "コンクリート", "設計基準強度"), "N/mm²"),
    Field("h0", ("内法高さ", "内法長さ", "内法", "内法スパン", "ho"), "mm"),
    Field("bars", ("主筋",)),
    Field("dt", ("主筋重心位置", "主筋位置"), "mm"),
    Field("hoop_cover", ("かぶり", "かぶり厚", "かぶり厚さ", "設計かぶり", "設計かぶり厚さ", "被り", "カブリ"), "mm"),
    Field("bar_grade", ("主筋材種", "主筋種別", "主筋強度", "主筋材質")),
    Field("hoops", (*_HOOPS, *_STIRRUPS, "せん断補強筋", "帯筋X", "hoops_x")),
    Field("hoop_grade", ("帯筋材種", "帯筋種別", "帯筋強度", "帯筋材質", "あばら筋材種", "stirrup_grade")),
    Field("tendons", ("PC鋼材", "緊張材", "PC鋼棒", "PC鋼より線", "PCケーブル", "ケーブル")),
    Field("tendon_depths", ("PC鋼材位置", "PC鋼材深さ", "PC鋼棒位置")),
    Field("prestress", ("導入率", "緊張率", "導入力比"), ""),
    Field("effective", ("有効率", "プレストレス有効率"), ""),
    Field("Ec", ("コンクリートヤング係数",), "N/mm²"),
    Field("Es", ("鉄筋ヤング係数",), "N/mm²"),
    Field("Ep", ("PC鋼材ヤング係数",), "N/mm²"),
    Field("cover", ("主筋かぶり厚さ", "主筋かぶり"), "mm"),
    Field("Fci", ("導入時強度", "プレストレス導入時強度"), "N/mm²"),
    Field("prestressing", ("プレストレス種別",)),
)
_TENDON_OFFSETS = Field("tendon_offsets", ("PC鋼材幅方向位置", "PC鋼棒幅方向位置"))
_BEAM_ONLY = (
    Field("top_bars", ("上端筋", "上端主筋", "上端", "上筋", "bars_top")),
    Field("bottom_bars", ("下端筋", "下端主筋", "下端", "下筋", "bars_bottom")),
    Field("Mu_top", ("上端引張Mu",), "kN·m"),
    Field("Mu_bottom", ("下端引張Mu",), "kN·m"),
    Field("Qsu", ("せん断耐力",), "kN"),
    Field("stiffness_factor", ("剛性増大率",), ""),
    Field("right_end", ("右端断面",)),
    Field("midspan", ("中央断面",)),
    Field("tendon_mid_depths", ("PC鋼材中央位置",)),
    Field("tendon_heights", ("PC鋼材高さ", "PC鋼材端部高さ")),
    Field("tendon_mid_heights", ("PC鋼材中央高さ",)),
    Field("stressed", ("緊張場所", "緊張区分")),
    Field("jacking", ("緊張端", "緊張方法")),
    Field("jack", ("ジャッキ緊張率", "緊張端導入率"), ""),
    Field("tendon_friction", ("角度摩擦係数",), ""),
    Field("tendon_wobble", ("波打ち摩擦係数", "長さ摩擦係数"), ""),
    Field("anchor_set", ("セット量",), "mm"),
    Field("slab", ("スラブ厚", "slab_t", "床厚", "床版厚"), "mm"),
    Field("slab_bars", ("スラブ筋",)),
    Field("slab_bar_grade", ("スラブ筋材種",)),
    Field("slab_sides", ("スラブの付き方",)),
    Field("slab_gap", ("隣接梁までの内法",), "mm"),
    Field("anchorage", ("投影定着長さ",), "mm"),
    Field("cutoff", ("カットオフ長さ",), "mm"),
)

BEAMS = TableSchema(
    "beam schedule",
    (*_SECTION, *_BEAM_ONLY),
    marks=frozenset(each.name for each in _BEAM_ONLY),
    parts=("mid", "right", "inner", "tip"),
)
COLUMNS = TableSchema(
    "column schedule",
    (
        *_SECTION,
        Field("size_xy", ("Dx×Dy", "DxxDy", "X×Y", "XxY", "Bx×By")),
        Field("shape", ("形状", "断面形状")),
        Field("bars_per_face", ("主筋配置", "各辺本数")),
        Field("bars_x", ("主筋X",)),
        Field("bars_y", ("主筋Y",)),
        Field("core_bars", ("芯鉄筋", "芯筋")),
        Field("hoops_y", ("帯筋Y",)),
        _TENDON_OFFSETS,
        Field("steel", ("鉄骨", "鋼管", "鉄骨断面")),
        Field("steel_grade", ("鉄骨材種", "鉄骨種別", "鋼材種別")),
        Field("steel_axis", ("鉄骨の向き", "鉄骨軸")),
        Field("filled", ("充填", "充てん")),
        Field("pipe_shear", ("鋼管せん断断面",)),
        Field("N_from", ("軸力下限",), "kN"),
        Field("N_to", ("軸力上限",), "kN"),
    ),
    marks=frozenset({"bars", "bars_x", "tendons", "steel"}),
    parts=("foot",),
    foreign=frozenset(key for key, each in BEAMS.by_header.items() if each in _BEAM_ONLY),
)
_LIKE_A_FORCE = (
    r"[MQV]([xyzudlseijtbpr]{0,3}|[xyz]?(max|min|top|bot|bottom|head|foot)[xyz]?)(?![a-z])",  # Mux, QDx, V2, Mtop
    r"F[xyz123](?![a-z])|(BM|SF)[xyz]?(?![a-z])",
    r".*(曲げ|曲ゲ|モーメント|(せん|セン|剪)[断斷]|水平力|moment|force|(bending|shear)(?!_ratio))",
    r".*(?<![a-z])(kN|tf).?m?(?![a-z])",  # whatever has a force's unit
)
FORCES = TableSchema(
    "table of forces",
    (
        Field("column", ("符号", "name", "柱符号", "柱")),
        Field("N_kN", ("軸力", "N"), "kN"),
        Field("Mx_kNm", ("曲げX", "Mx"), "kN·m"),
        Field("My_kNm", ("曲げY", "My"), "kN·m"),
        Field("Qx_kN", ("せん断X", "Qx"), "kN"),
        Field("Qy_kN", ("せん断Y", "Qy"), "kN"),
        Field("case", ("ケース", "荷重ケース", "load_case")),
    ),
    marks=frozenset({"N_kN"}),
    vital="|".join(_LIKE_A_FORCE),
)
TENDON_FIELDS = ("kind", "tendons", "tendon_depths", "prestress", "effective", "Ep")
TENDONS = TableSchema(
    "tendon table",
    (_NAME, *(each for each in _SECTION if each.name in TENDON_FIELDS), _TENDON_OFFSETS),
    marks=frozenset({"tendons"}),
)
WALLS = TableSchema(
    "wall schedule",
    (
        Field("name", ("符号", "mark", "名称", "壁符号", "部材符号")),
        Field("t", ("壁厚", "厚さ", "厚", "thickness"), "mm"),
        *(each for each in _SECTION if each.name == "Fc"),
        Field("vertical", ("縦筋", "たて筋", "タテ筋", "vertical_bars", "bars_vertical")),
        Field("horizontal", ("横筋", "よこ筋", "ヨコ筋", "horizontal_bars", "bars_horizontal")),
        Field("bar_grade", ("壁筋材種", "鉄筋材種", "材種", "鉄筋種別")),
        Field("openings", ("開口", "opening", "開口部", "開口寸法")),
        Field("slits", ("スリット", "構造スリット", "耐震スリット", "slit")),
        *(each for each in _SECTION if each.name == "Ec"),
        Field("bars", ("壁筋", "配筋", "縦横筋", "縦横共", "タテヨコ共", "縦横")),
    ),
    marks=frozenset({"t"}),
    may_be_empty=True,
)
SLABS = TableSchema(
    "slab schedule",
    (
        Field("name", ("符号", "mark", "名称", "スラブ符号", "部材符号")),
        Field("t", ("スラブ厚", "版厚", "床厚", "厚さ", "厚", "thickness"), "mm"),
        *(each for each in _SECTION if each.name == "Fc"),
        Field("finish", ("仕上げ", "仕上", "仕上げ荷重", "仕上荷重", "仕上げ重量", "仕上重量"), "N/m²"),
        Field("use", ("用途", "室用途", "室の種類", "積載荷重", "live")),
        Field("span", ("荷重伝達方向", "伝達方向", "方向", "スパン方向")),
        Field("bars", ("スラブ筋", "配筋", "slab_bars", "主筋")),
        Field("bar_grade", ("スラブ筋材種", "鉄筋材種", "材種")),
        Field("long_bars", ("長辺方向筋", "配力筋", "bars_long")),
    ),
    parts=("mid",),
    marks=frozenset({"t"}),
    may_be_empty=True,
)
LAYOUT = TableSchema(
    "layout table",
    (
        Field("member", ("部材", "部材種別", "部位", "種類")),
        Field("storey", ("層", "story", "storeys", "stories", "階")),
        Field("mark", ("符号", "部材符号", "断面符号"), none="none"),
        Field("from", ("始点", "位置", "始端", "start")),
        Field("to", ("終点", "終端", "end")),
        Field("load", ("荷重", "鉛直荷重"), "kN or kN/m"),
        Field("angle", ("角度", "回転角"), "degrees"),
        Field("pins", ("ピン", "ピン接合", "pin")),
        Field("level", ("レベル", "梁レベル"), "mm"),
        Field("free", ("剛床解除", "吹抜け", "吹き抜け")),
        Field("spring", ("支点ばね", "ばね", "ばね定数"), "kN/mm"),
        Field("bearing", ("極限支持力", "支持力"), "kN"),
        Field("uplift", ("引抜き耐力", "引抜耐力", "浮上り耐力"), "kN"),
        Field("corners", ("頂点", "外形", "outline")),
    ),
    marks=frozenset({"from"}),
)
