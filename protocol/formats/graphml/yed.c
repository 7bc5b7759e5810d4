/* yEd's extension of GraphML: its words, and where it keeps things. */
#include "protocol/formats/graphml/model.h"

#define NODE_REALIZERS                                                                                                 \
    "ShapeNode GenericNode GroupNode GenericGroupNode TableNode ImageNode SVGNode UMLClassNode UMLNoteNode"
#define EDGE_REALIZERS "PolyLineEdge GenericEdge ArcEdge BezierEdge QuadCurveEdge SplineEdge"

const struct yed_twin yed_arrows[] = {{"standard", "normal"},
                                      {"none", "none"},
                                      {"delta", "normal"},
                                      {"white_delta", "onormal"},
                                      {"plain", "vee"},
                                      {"diamond", "diamond"},
                                      {"white_diamond", "odiamond"},
                                      {"circle", "dot"},
                                      {"transparent_circle", "odot"},
                                      {"t_shape", "tee"},
                                      {"crows_foot_many", "crow"},
                                      {"crows_foot_one", "nonetee"},
                                      {"crows_foot_one_mandatory", "teetee"},
                                      {"crows_foot_one_optional", "teeodot"},
                                      {"crows_foot_many_mandatory", "crowtee"},
                                      {"crows_foot_many_optional", "crowodot"},
                                      {0}};

const struct yed_twin yed_outlines[] = {{"rectangle", "box"},
                                        {"triangle", "triangle"},
                                        {"triangle2", "invtriangle"},
                                        {"hexagon", "hexagon"},
                                        {"octagon", "octagon"},
                                        {"parallelogram", "parallelogram"},
                                        {"trapezoid", "trapezium"},
                                        {"trapezoid2", "invtrapezium"},
                                        {"star5", "star"},
                                        {"rectangle3d", "box3d"},
                                        {"com.yworks.flowchart.process", "box"},
                                        {"com.yworks.flowchart.data", "parallelogram"},
                                        {"com.yworks.flowchart.dataBase", "cylinder"},
                                        {"com.yworks.flowchart.preparation", "hexagon"},
                                        {0}};

const char *yed_translate(const struct yed_twin *twins, const char *word, bool to_yed) {
    while (twins->yed && !same(to_yed ? twins->ours : twins->yed, word))
        twins++;
    return to_yed ? twins->yed : twins->ours;
}

struct xml *yed_find_in_data(const struct xml *element, const char *names) {
    FOR_EACH_CHILD (data, element, "data")
        if (xml_find(data, names))
            return xml_find(data, names);
    return NULL;
}

struct xml *yed_realizer(const struct xml *element) {
    return yed_find_in_data(element, xml_is(element, "edge") ? EDGE_REALIZERS : NODE_REALIZERS);
}

struct xml *yed_closed_realizer(const struct xml *element) {
    const struct xml *open = yed_realizer(element);
    return open && xml_is(open->parent, "Realizers") ? xml_sibling(open, NODE_REALIZERS) : NULL;
}
