#include "protocol/formats/xml/xml.h"

void xml_map_put(struct xml_map *map, const char *key, struct xml *element) {
    if (!key)
        return;
    if (!map->slots)
        map->slots = json_object();
    map->elements = make_room(map->elements, &map->capacity, map->count, sizeof(struct xml *));
    map->elements[map->count] = element;
    set_number(map->slots, key, (double)map->count++);
}

struct xml *xml_map_get(const struct xml_map *map, const char *key) {
    const json_t *slot = json_object_get(map->slots, key);
    return slot ? map->elements[json_integer_value(slot)] : NULL;
}

void xml_map_free(struct xml_map *map) {
    json_decref(map->slots);
    heap_release(map->elements);
}
