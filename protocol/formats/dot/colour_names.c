/* The colours that Graphviz knows by name: X11's, and the schemes of ColorBrewer.
 * This product includes color specifications and designs developed by Cynthia Brewer (http://colorbrewer.org/),
 * used under the Apache License 2.0. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "protocol/formats/dot/reader.h"

enum { HEX_DIGITS = 6, LONGEST_NAME = 32 };

/* Each name has its colour, and then its shades 1 to 4 if it has any. */
static const char *const x11_colours[] = {
    "aliceblue=f0f8ff",
    "antiquewhite=faebd7ffefdbeedfcccdc0b08b8378",
    "aqua=00ffff",
    "aquamarine=7fffd47fffd476eec666cdaa458b74",
    "azure=f0fffff0ffffe0eeeec1cdcd838b8b",
    "beige=f5f5dc",
    "bisque=ffe4c4ffe4c4eed5b7cdb79e8b7d6b",
    "black=000000",
    "blanchedalmond=ffebcd",
    "blue=0000ff0000ff0000ee0000cd00008b",
    "blueviolet=8a2be2",
    "brown=a52a2aff4040ee3b3bcd33338b2323",
    "burlywood=deb887ffd39beec591cdaa7d8b7355",
    "cadetblue=5f9ea098f5ff8ee5ee7ac5cd53868b",
    "chartreuse=7fff007fff0076ee0066cd00458b00",
    "chocolate=d2691eff7f24ee7621cd661d8b4513",
    "coral=ff7f50ff7256ee6a50cd5b458b3e2f",
    "cornflowerblue=6495ed",
    "cornsilk=fff8dcfff8dceee8cdcdc8b18b8878",
    "crimson=dc143c",
    "cyan=00ffff00ffff00eeee00cdcd008b8b",
    "darkblue=00008b",
    "darkcyan=008b8b",
    "darkgoldenrod=b8860bffb90feead0ecd950c8b6508",
    "darkgray=a9a9a9",
    "darkgreen=006400",
    "darkkhaki=bdb76b",
    "darkmagenta=8b008b",
    "darkolivegreen=556b2fcaff70bcee68a2cd5a6e8b3d",
    "darkorange=ff8c00ff7f00ee7600cd66008b4500",
    "darkorchid=9932ccbf3effb23aee9a32cd68228b",
    "darkred=8b0000",
    "darksalmon=e9967a",
    "darkseagreen=8fbc8fc1ffc1b4eeb49bcd9b698b69",
    "darkslateblue=483d8b",
    "darkslategray=2f4f4f97ffff8deeee79cdcd528b8b",
    "darkturquoise=00ced1",
    "darkviolet=9400d3",
    "deeppink=ff1493ff1493ee1289cd10768b0a50",
    "deepskyblue=00bfff00bfff00b2ee009acd00688b",
    "dimgray=696969",
    "dodgerblue=1e90ff1e90ff1c86ee1874cd104e8b",
    "firebrick=b22222ff3030ee2c2ccd26268b1a1a",
    "floralwhite=fffaf0",
    "forestgreen=228b22",
    "fuchsia=ff00ff",
    "gainsboro=dcdcdc",
    "ghostwhite=f8f8ff",
    "gold=ffd700ffd700eec900cdad008b7500",
    "goldenrod=daa520ffc125eeb422cd9b1d8b6914",
    "gray=bebebe",
    "green=00ff0000ff0000ee0000cd00008b00",
    "greenyellow=adff2f",
    "honeydew=f0fff0f0fff0e0eee0c1cdc1838b83",
    "hotpink=ff69b4ff6eb4ee6aa7cd60908b3a62",
    "indianred=cd5c5cff6a6aee6363cd55558b3a3a",
    "indigo=4b0082",
    "ivory=fffff0fffff0eeeee0cdcdc18b8b83",
    "khaki=f0e68cfff68feee685cdc6738b864e",
    "lavender=e6e6fa",
    "lavenderblush=fff0f5fff0f5eee0e5cdc1c58b8386",
    "lawngreen=7cfc00",
    "lemonchiffon=fffacdfffacdeee9bfcdc9a58b8970",
    "lightblue=add8e6bfefffb2dfee9ac0cd68838b",
    "lightcoral=f08080",
    "lightcyan=e0ffffe0ffffd1eeeeb4cdcd7a8b8b",
    "lightgoldenrod=eedd82ffec8beedc82cdbe708b814c",
    "lightgoldenrodyellow=fafad2",
    "lightgray=d3d3d3",
    "lightgreen=90ee90",
    "lightpink=ffb6c1ffaeb9eea2adcd8c958b5f65",
    "lightsalmon=ffa07affa07aee9572cd81628b5742",
    "lightseagreen=20b2aa",
    "lightskyblue=87cefab0e2ffa4d3ee8db6cd607b8b",
    "lightslateblue=8470ff",
    "lightslategray=778899",
    "lightsteelblue=b0c4decae1ffbcd2eea2b5cd6e7b8b",
    "lightyellow=ffffe0ffffe0eeeed1cdcdb48b8b7a",
    "lime=00ff00",
    "limegreen=32cd32",
    "linen=faf0e6",
    "magenta=ff00ffff00ffee00eecd00cd8b008b",
    "maroon=b03060ff34b3ee30a7cd29908b1c62",
    "mediumaquamarine=66cdaa",
    "mediumblue=0000cd",
    "mediumorchid=ba55d3e066ffd15feeb452cd7a378b",
    "mediumpurple=9370dbab82ff9f79ee8968cd5d478b",
    "mediumseagreen=3cb371",
    "mediumslateblue=7b68ee",
    "mediumspringgreen=00fa9a",
    "mediumturquoise=48d1cc",
    "mediumvioletred=c71585",
    "midnightblue=191970",
    "mintcream=f5fffa",
    "mistyrose=ffe4e1ffe4e1eed5d2cdb7b58b7d7b",
    "moccasin=ffe4b5",
    "navajowhite=ffdeadffdeadeecfa1cdb38b8b795e",
    "navy=000080",
    "navyblue=000080",
    "oldlace=fdf5e6",
    "olive=808000",
    "olivedrab=6b8e23c0ff3eb3ee3a9acd32698b22",
    "orange=ffa500ffa500ee9a00cd85008b5a00",
    "orangered=ff4500ff4500ee4000cd37008b2500",
    "orchid=da70d6ff83faee7ae9cd69c98b4789",
    "palegoldenrod=eee8aa",
    "palegreen=98fb989aff9a90ee907ccd7c548b54",
    "paleturquoise=afeeeebbffffaeeeee96cdcd668b8b",
    "palevioletred=db7093ff82abee799fcd68898b475d",
    "papayawhip=ffefd5",
    "peachpuff=ffdab9ffdab9eecbadcdaf958b7765",
    "peru=cd853f",
    "pink=ffc0cbffb5c5eea9b8cd919e8b636c",
    "plum=dda0ddffbbffeeaeeecd96cd8b668b",
    "powderblue=b0e0e6",
    "purple=a020f09b30ff912cee7d26cd551a8b",
    "rebeccapurple=663399",
    "red=ff0000ff0000ee0000cd00008b0000",
    "rosybrown=bc8f8fffc1c1eeb4b4cd9b9b8b6969",
    "royalblue=4169e14876ff436eee3a5fcd27408b",
    "saddlebrown=8b4513",
    "salmon=fa8072ff8c69ee8262cd70548b4c39",
    "sandybrown=f4a460",
    "seagreen=2e8b5754ff9f4eee9443cd802e8b57",
    "seashell=fff5eefff5eeeee5decdc5bf8b8682",
    "sienna=a0522dff8247ee7942cd68398b4726",
    "silver=c0c0c0",
    "skyblue=87ceeb87ceff7ec0ee6ca6cd4a708b",
    "slateblue=6a5acd836fff7a67ee6959cd473c8b",
    "slategray=708090c6e2ffb9d3ee9fb6cd6c7b8b",
    "snow=fffafafffafaeee9e9cdc9c98b8989",
    "springgreen=00ff7f00ff7f00ee7600cd66008b45",
    "steelblue=4682b463b8ff5cacee4f94cd36648b",
    "tan=d2b48cffa54fee9a49cd853f8b5a2b",
    "teal=008080",
    "thistle=d8bfd8ffe1ffeed2eecdb5cd8b7b8b",
    "tomato=ff6347ff6347ee5c42cd4f398b3626",
    "turquoise=40e0d000f5ff00e5ee00c5cd00868b",
    "violet=ee82ee",
    "violetred=d02090ff3e96ee3a8ccd32788b2252",
    "webgray=808080",
    "webgreen=008000",
    "webmaroon=800000",
    "webpurple=800080",
    "wheat=f5deb3ffe7baeed8aecdba968b7e66",
    "white=ffffff",
    "whitesmoke=f5f5f5",
    "yellow=ffff00ffff00eeee00cdcd008b8b00",
    "yellowgreen=9acd32",
};

/* Each family has its scheme of 3 colours, then that of 4, and so on. */
static const struct {
    const char *family, *colours;
} brewer_schemes[] = {
    {"accent",
     "7fc97fbeaed4fdc0867fc97fbeaed4fdc086ffff997fc97fbeaed4fdc086ffff99386cb07fc97fbeaed4fdc086ffff99386cb0f0027f"
     "7fc97fbeaed4fdc086ffff99386cb0f0027fbf5b177fc97fbeaed4fdc086ffff99386cb0f0027fbf5b17666666"},
    {"blues",
     "deebf79ecae13182bdeff3ffbdd7e76baed62171b5eff3ffbdd7e76baed63182bd08519ceff3ffc6dbef9ecae16baed63182bd08519c"
     "eff3ffc6dbef9ecae16baed64292c62171b5084594f7fbffdeebf7c6dbef9ecae16baed64292c62171b5084594f7fbffdeebf7c6dbef"
     "9ecae16baed64292c62171b508519c08306b"},
    {"brbg",
     "d8b365f5f5f55ab4aca6611adfc27d80cdc1018571a6611adfc27df5f5f580cdc10185718c510ad8b365f6e8c3c7eae55ab4ac01665e"
     "8c510ad8b365f6e8c3f5f5f5c7eae55ab4ac01665e8c510abf812ddfc27df6e8c3c7eae580cdc135978f01665e8c510abf812ddfc27d"
     "f6e8c3f5f5f5c7eae580cdc135978f01665e5430058c510abf812ddfc27df6e8c3c7eae580cdc135978f01665e003c305430058c510a"
     "bf812ddfc27df6e8c3f5f5f5c7eae580cdc135978f01665e003c30"},
    {"bugn",
     "e5f5f999d8c92ca25fedf8fbb2e2e266c2a4238b45edf8fbb2e2e266c2a42ca25f006d2cedf8fbccece699d8c966c2a42ca25f006d2c"
     "edf8fbccece699d8c966c2a441ae76238b45005824f7fcfde5f5f9ccece699d8c966c2a441ae76238b45005824f7fcfde5f5f9ccece6"
     "99d8c966c2a441ae76238b45006d2c00441b"},
    {"bupu",
     "e0ecf49ebcda8856a7edf8fbb3cde38c96c688419dedf8fbb3cde38c96c68856a7810f7cedf8fbbfd3e69ebcda8c96c68856a7810f7c"
     "edf8fbbfd3e69ebcda8c96c68c6bb188419d6e016bf7fcfde0ecf4bfd3e69ebcda8c96c68c6bb188419d6e016bf7fcfde0ecf4bfd3e6"
     "9ebcda8c96c68c6bb188419d810f7c4d004b"},
    {"dark2",
     "1b9e77d95f027570b31b9e77d95f027570b3e7298a1b9e77d95f027570b3e7298a66a61e1b9e77d95f027570b3e7298a66a61ee6ab02"
     "1b9e77d95f027570b3e7298a66a61ee6ab02a6761d1b9e77d95f027570b3e7298a66a61ee6ab02a6761d666666"},
    {"gnbu",
     "e0f3dba8ddb543a2caf0f9e8bae4bc7bccc42b8cbef0f9e8bae4bc7bccc443a2ca0868acf0f9e8ccebc5a8ddb57bccc443a2ca0868ac"
     "f0f9e8ccebc5a8ddb57bccc44eb3d32b8cbe08589ef7fcf0e0f3dbccebc5a8ddb57bccc44eb3d32b8cbe08589ef7fcf0e0f3dbccebc5"
     "a8ddb57bccc44eb3d32b8cbe0868ac084081"},
    {"greens",
     "e5f5e0a1d99b31a354edf8e9bae4b374c476238b45edf8e9bae4b374c47631a354006d2cedf8e9c7e9c0a1d99b74c47631a354006d2c"
     "edf8e9c7e9c0a1d99b74c47641ab5d238b45005a32f7fcf5e5f5e0c7e9c0a1d99b74c47641ab5d238b45005a32f7fcf5e5f5e0c7e9c0"
     "a1d99b74c47641ab5d238b45006d2c00441b"},
    {"greys",
     "f0f0f0bdbdbd636363f7f7f7cccccc969696525252f7f7f7cccccc969696636363252525f7f7f7d9d9d9bdbdbd969696636363252525"
     "f7f7f7d9d9d9bdbdbd969696737373525252252525fffffff0f0f0d9d9d9bdbdbd969696737373525252252525fffffff0f0f0d9d9d9"
     "bdbdbd969696737373525252252525000000"},
    {"oranges",
     "fee6cefdae6be6550dfeeddefdbe85fd8d3cd94701feeddefdbe85fd8d3ce6550da63603feeddefdd0a2fdae6bfd8d3ce6550da63603"
     "feeddefdd0a2fdae6bfd8d3cf16913d948018c2d04fff5ebfee6cefdd0a2fdae6bfd8d3cf16913d948018c2d04fff5ebfee6cefdd0a2"
     "fdae6bfd8d3cf16913d94801a636037f2704"},
    {"orrd",
     "fee8c8fdbb84e34a33fef0d9fdcc8afc8d59d7301ffef0d9fdcc8afc8d59e34a33b30000fef0d9fdd49efdbb84fc8d59e34a33b30000"
     "fef0d9fdd49efdbb84fc8d59ef6548d7301f990000fff7ecfee8c8fdd49efdbb84fc8d59ef6548d7301f990000fff7ecfee8c8fdd49e"
     "fdbb84fc8d59ef6548d7301fb300007f0000"},
    {"paired",
     "a6cee31f78b4b2df8aa6cee31f78b4b2df8a33a02ca6cee31f78b4b2df8a33a02cfb9a99a6cee31f78b4b2df8a33a02cfb9a99e31a1c"
     "a6cee31f78b4b2df8a33a02cfb9a99e31a1cfdbf6fa6cee31f78b4b2df8a33a02cfb9a99e31a1cfdbf6fff7f00a6cee31f78b4b2df8a"
     "33a02cfb9a99e31a1cfdbf6fff7f00cab2d6a6cee31f78b4b2df8a33a02cfb9a99e31a1cfdbf6fff7f00cab2d66a3d9aa6cee31f78b4"
     "b2df8a33a02cfb9a99e31a1cfdbf6fff7f00cab2d66a3d9affff99a6cee31f78b4b2df8a33a02cfb9a99e31a1cfdbf6fff7f00cab2d6"
     "6a3d9affff99b15928"},
    {"pastel1",
     "fbb4aeb3cde3ccebc5fbb4aeb3cde3ccebc5decbe4fbb4aeb3cde3ccebc5decbe4fed9a6fbb4aeb3cde3ccebc5decbe4fed9a6ffffcc"
     "fbb4aeb3cde3ccebc5decbe4fed9a6ffffcce5d8bdfbb4aeb3cde3ccebc5decbe4fed9a6ffffcce5d8bdfddaecfbb4aeb3cde3ccebc5"
     "decbe4fed9a6ffffcce5d8bdfddaecf2f2f2"},
    {"pastel2",
     "b3e2cdfdcdaccbd5e8b3e2cdfdcdaccbd5e8f4cae4b3e2cdfdcdaccbd5e8f4cae4e6f5c9b3e2cdfdcdaccbd5e8f4cae4e6f5c9fff2ae"
     "b3e2cdfdcdaccbd5e8f4cae4e6f5c9fff2aef1e2ccb3e2cdfdcdaccbd5e8f4cae4e6f5c9fff2aef1e2cccccccc"},
    {"piyg",
     "e9a3c9f7f7f7a1d76ad01c8bf1b6dab8e1864dac26d01c8bf1b6daf7f7f7b8e1864dac26c51b7de9a3c9fde0efe6f5d0a1d76a4d9221"
     "c51b7de9a3c9fde0eff7f7f7e6f5d0a1d76a4d9221c51b7dde77aef1b6dafde0efe6f5d0b8e1867fbc414d9221c51b7dde77aef1b6da"
     "fde0eff7f7f7e6f5d0b8e1867fbc414d92218e0152c51b7dde77aef1b6dafde0efe6f5d0b8e1867fbc414d92212764198e0152c51b7d"
     "de77aef1b6dafde0eff7f7f7e6f5d0b8e1867fbc414d9221276419"},
    {"prgn",
     "af8dc3f7f7f77fbf7b7b3294c2a5cfa6dba00088377b3294c2a5cff7f7f7a6dba0008837762a83af8dc3e7d4e8d9f0d37fbf7b1b7837"
     "762a83af8dc3e7d4e8f7f7f7d9f0d37fbf7b1b7837762a839970abc2a5cfe7d4e8d9f0d3a6dba05aae611b7837762a839970abc2a5cf"
     "e7d4e8f7f7f7d9f0d3a6dba05aae611b783740004b762a839970abc2a5cfe7d4e8d9f0d3a6dba05aae611b783700441b40004b762a83"
     "9970abc2a5cfe7d4e8f7f7f7d9f0d3a6dba05aae611b783700441b"},
    {"pubu",
     "ece7f2a6bddb2b8cbef1eef6bdc9e174a9cf0570b0f1eef6bdc9e174a9cf2b8cbe045a8df1eef6d0d1e6a6bddb74a9cf2b8cbe045a8d"
     "f1eef6d0d1e6a6bddb74a9cf3690c00570b0034e7bfff7fbece7f2d0d1e6a6bddb74a9cf3690c00570b0034e7bfff7fbece7f2d0d1e6"
     "a6bddb74a9cf3690c00570b0045a8d023858"},
    {"pubugn",
     "ece2f0a6bddb1c9099f6eff7bdc9e167a9cf02818af6eff7bdc9e167a9cf1c9099016c59f6eff7d0d1e6a6bddb67a9cf1c9099016c59"
     "f6eff7d0d1e6a6bddb67a9cf3690c002818a016450fff7fbece2f0d0d1e6a6bddb67a9cf3690c002818a016450fff7fbece2f0d0d1e6"
     "a6bddb67a9cf3690c002818a016c59014636"},
    {"puor",
     "f1a340f7f7f7998ec3e66101fdb863b2abd25e3c99e66101fdb863f7f7f7b2abd25e3c99b35806f1a340fee0b6d8daeb998ec3542788"
     "b35806f1a340fee0b6f7f7f7d8daeb998ec3542788b35806e08214fdb863fee0b6d8daebb2abd28073ac542788b35806e08214fdb863"
     "fee0b6f7f7f7d8daebb2abd28073ac5427887f3b08b35806e08214fdb863fee0b6d8daebb2abd28073ac5427882d004b7f3b08b35806"
     "e08214fdb863fee0b6f7f7f7d8daebb2abd28073ac5427882d004b"},
    {"purd",
     "e7e1efc994c7dd1c77f1eef6d7b5d8df65b0ce1256f1eef6d7b5d8df65b0dd1c77980043f1eef6d4b9dac994c7df65b0dd1c77980043"
     "f1eef6d4b9dac994c7df65b0e7298ace125691003ff7f4f9e7e1efd4b9dac994c7df65b0e7298ace125691003ff7f4f9e7e1efd4b9da"
     "c994c7df65b0e7298ace125698004367001f"},
    {"purples",
     "efedf5bcbddc756bb1f2f0f7cbc9e29e9ac86a51a3f2f0f7cbc9e29e9ac8756bb154278ff2f0f7dadaebbcbddc9e9ac8756bb154278f"
     "f2f0f7dadaebbcbddc9e9ac8807dba6a51a34a1486fcfbfdefedf5dadaebbcbddc9e9ac8807dba6a51a34a1486fcfbfdefedf5dadaeb"
     "bcbddc9e9ac8807dba6a51a354278f3f007d"},
    {"rdbu",
     "ef8a62f7f7f767a9cfca0020f4a58292c5de0571b0ca0020f4a582f7f7f792c5de0571b0b2182bef8a62fddbc7d1e5f067a9cf2166ac"
     "b2182bef8a62fddbc7f7f7f7d1e5f067a9cf2166acb2182bd6604df4a582fddbc7d1e5f092c5de4393c32166acb2182bd6604df4a582"
     "fddbc7f7f7f7d1e5f092c5de4393c32166ac67001fb2182bd6604df4a582fddbc7d1e5f092c5de4393c32166ac05306167001fb2182b"
     "d6604df4a582fddbc7f7f7f7d1e5f092c5de4393c32166ac053061"},
    {"rdgy",
     "ef8a62ffffff999999ca0020f4a582bababa404040ca0020f4a582ffffffbababa404040b2182bef8a62fddbc7e0e0e09999994d4d4d"
     "b2182bef8a62fddbc7ffffffe0e0e09999994d4d4db2182bd6604df4a582fddbc7e0e0e0bababa8787874d4d4db2182bd6604df4a582"
     "fddbc7ffffffe0e0e0bababa8787874d4d4d67001fb2182bd6604df4a582fddbc7e0e0e0bababa8787874d4d4d1a1a1a67001fb2182b"
     "d6604df4a582fddbc7ffffffe0e0e0bababa8787874d4d4d1a1a1a"},
    {"rdpu",
     "fde0ddfa9fb5c51b8afeebe2fbb4b9f768a1ae017efeebe2fbb4b9f768a1c51b8a7a0177feebe2fcc5c0fa9fb5f768a1c51b8a7a0177"
     "feebe2fcc5c0fa9fb5f768a1dd3497ae017e7a0177fff7f3fde0ddfcc5c0fa9fb5f768a1dd3497ae017e7a0177fff7f3fde0ddfcc5c0"
     "fa9fb5f768a1dd3497ae017e7a017749006a"},
    {"rdylbu",
     "fc8d59ffffbf91bfdbd7191cfdae61abd9e92c7bb6d7191cfdae61ffffbfabd9e92c7bb6d73027fc8d59fee090e0f3f891bfdb4575b4"
     "d73027fc8d59fee090ffffbfe0f3f891bfdb4575b4d73027f46d43fdae61fee090e0f3f8abd9e974add14575b4d73027f46d43fdae61"
     "fee090ffffbfe0f3f8abd9e974add14575b4a50026d73027f46d43fdae61fee090e0f3f8abd9e974add14575b4313695a50026d73027"
     "f46d43fdae61fee090ffffbfe0f3f8abd9e974add14575b4313695"},
    {"rdylgn",
     "fc8d59ffffbf91cf60d7191cfdae61a6d96a1a9641d7191cfdae61ffffbfa6d96a1a9641d73027fc8d59fee08bd9ef8b91cf601a9850"
     "d73027fc8d59fee08bffffbfd9ef8b91cf601a9850d73027f46d43fdae61fee08bd9ef8ba6d96a66bd631a9850d73027f46d43fdae61"
     "fee08bffffbfd9ef8ba6d96a66bd631a9850a50026d73027f46d43fdae61fee08bd9ef8ba6d96a66bd631a9850006837a50026d73027"
     "f46d43fdae61fee08bffffbfd9ef8ba6d96a66bd631a9850006837"},
    {"reds",
     "fee0d2fc9272de2d26fee5d9fcae91fb6a4acb181dfee5d9fcae91fb6a4ade2d26a50f15fee5d9fcbba1fc9272fb6a4ade2d26a50f15"
     "fee5d9fcbba1fc9272fb6a4aef3b2ccb181d99000dfff5f0fee0d2fcbba1fc9272fb6a4aef3b2ccb181d99000dfff5f0fee0d2fcbba1"
     "fc9272fb6a4aef3b2ccb181da50f1567000d"},
    {"set1",
     "e41a1c377eb84daf4ae41a1c377eb84daf4a984ea3e41a1c377eb84daf4a984ea3ff7f00e41a1c377eb84daf4a984ea3ff7f00ffff33"
     "e41a1c377eb84daf4a984ea3ff7f00ffff33a65628e41a1c377eb84daf4a984ea3ff7f00ffff33a65628f781bfe41a1c377eb84daf4a"
     "984ea3ff7f00ffff33a65628f781bf999999"},
    {"set2",
     "66c2a5fc8d628da0cb66c2a5fc8d628da0cbe78ac366c2a5fc8d628da0cbe78ac3a6d85466c2a5fc8d628da0cbe78ac3a6d854ffd92f"
     "66c2a5fc8d628da0cbe78ac3a6d854ffd92fe5c49466c2a5fc8d628da0cbe78ac3a6d854ffd92fe5c494b3b3b3"},
    {"set3",
     "8dd3c7ffffb3bebada8dd3c7ffffb3bebadafb80728dd3c7ffffb3bebadafb807280b1d38dd3c7ffffb3bebadafb807280b1d3fdb462"
     "8dd3c7ffffb3bebadafb807280b1d3fdb462b3de698dd3c7ffffb3bebadafb807280b1d3fdb462b3de69fccde58dd3c7ffffb3bebada"
     "fb807280b1d3fdb462b3de69fccde5d9d9d98dd3c7ffffb3bebadafb807280b1d3fdb462b3de69fccde5d9d9d9bc80bd8dd3c7ffffb3"
     "bebadafb807280b1d3fdb462b3de69fccde5d9d9d9bc80bdccebc58dd3c7ffffb3bebadafb807280b1d3fdb462b3de69fccde5d9d9d9"
     "bc80bdccebc5ffed6f"},
    {"spectral",
     "fc8d59ffffbf99d594d7191cfdae61abdda42b83bad7191cfdae61ffffbfabdda42b83bad53e4ffc8d59fee08be6f59899d5943288bd"
     "d53e4ffc8d59fee08bffffbfe6f59899d5943288bdd53e4ff46d43fdae61fee08be6f598abdda466c2a53288bdd53e4ff46d43fdae61"
     "fee08bffffbfe6f598abdda466c2a53288bd9e0142d53e4ff46d43fdae61fee08be6f598abdda466c2a53288bd5e4fa29e0142d53e4f"
     "f46d43fdae61fee08bffffbfe6f598abdda466c2a53288bd5e4fa2"},
    {"ylgn",
     "f7fcb9addd8e31a354ffffccc2e69978c679238443ffffccc2e69978c67931a354006837ffffccd9f0a3addd8e78c67931a354006837"
     "ffffccd9f0a3addd8e78c67941ab5d238443005a32ffffe5f7fcb9d9f0a3addd8e78c67941ab5d238443005a32ffffe5f7fcb9d9f0a3"
     "addd8e78c67941ab5d238443006837004529"},
    {"ylgnbu",
     "edf8b17fcdbb2c7fb8ffffcca1dab441b6c4225ea8ffffcca1dab441b6c42c7fb8253494ffffccc7e9b47fcdbb41b6c42c7fb8253494"
     "ffffccc7e9b47fcdbb41b6c41d91c0225ea80c2c84ffffd9edf8b1c7e9b47fcdbb41b6c41d91c0225ea80c2c84ffffd9edf8b1c7e9b4"
     "7fcdbb41b6c41d91c0225ea8253494081d58"},
    {"ylorbr",
     "fff7bcfec44fd95f0effffd4fed98efe9929cc4c02ffffd4fed98efe9929d95f0e993404ffffd4fee391fec44ffe9929d95f0e993404"
     "ffffd4fee391fec44ffe9929ec7014cc4c028c2d04ffffe5fff7bcfee391fec44ffe9929ec7014cc4c028c2d04ffffe5fff7bcfee391"
     "fec44ffe9929ec7014cc4c02993404662506"},
    {"ylorrd",
     "ffeda0feb24cf03b20ffffb2fecc5cfd8d3ce31a1cffffb2fecc5cfd8d3cf03b20bd0026ffffb2fed976feb24cfd8d3cf03b20bd0026"
     "ffffb2fed976feb24cfd8d3cfc4e2ae31a1cb10026ffffccffeda0fed976feb24cfd8d3cfc4e2ae31a1cb10026ffffccffeda0fed976"
     "feb24cfd8d3cfc4e2ae31a1cbd0026800026"},
};

static long nth_colour(const char *colours, long index) {
    char digits[HEX_DIGITS + 1] = "";
    if (index < 0 || index >= (long)strlen(colours) / HEX_DIGITS)
        return -1;
    memcpy(digits, colours + index * HEX_DIGITS, HEX_DIGITS);
    return strtol(digits, NULL, 16);
}

static long brewer_colour(const char *scheme, long number) {
    for (size_t i = 0; i < LENGTH_OF(brewer_schemes); i++) {
        const char *family = brewer_schemes[i].family;
        long size = starts_with(scheme, family) ? (long)clamp(number_in(scheme + strlen(family), 0), 0, 99) : 0;
        if (size >= 3 && number >= 1 && number <= size)
            return nth_colour(brewer_schemes[i].colours, size * (size - 1) / 2 - 3 + number - 1);
    }
    return -1;
}

long dot_named_colour(const char *scheme, const char *name) {
    size_t letters = strcspn(name, "0123456789");
    long number = strtol(name + letters, NULL, 10);
    if (letters == 0 || letters > LONGEST_NAME)
        return brewer_colour(scheme, number);
    char key[LONGEST_NAME + 2];
    snprintf(key, sizeof key, "%.*s=", (int)letters, name);
    char *grey = strstr(key, "grey");
    if (grey)
        grey[2] = 'a';
    if (same(key, "gray=") && name[letters])
        return number <= 100 ? lround((double)number * 2.55) * 0x010101 : -1;
    for (size_t i = 0; i < LENGTH_OF(x11_colours); i++)
        if (x11_colours[i][0] == key[0] && starts_with(x11_colours[i], key))
            return nth_colour(x11_colours[i] + letters + 1, number);
    return -1;
}
