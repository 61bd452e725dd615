// Draws the list.
#include "../../graphics/picture.h"
#include "../../graphics/text/text_pen.h"
#include "../../system/work_limit.h"
#include "layer_list.h"

static void paint_text(const item *each, uint16_t color) {
  if (font_select_scaled(each->shape.text.font, 0, 0, each->shape.text.height))
    return;
  glyph_set_colors(color, each->shape.text.background, each->opaque ? TEXT_OPAQUE : TEXT_TRANSPARENT);
  text_move_to(each->shape.text.x, each->shape.text.y);
  text_draw_bytes(each->shape.text.bytes, each->shape.text.length);
}

void paint_item(const item *each, uint16_t color) {
  if (each->kind == ITEM_FILL) {
    raster_fill(item_box(each), color);
    return;
  }
  if (!work_may_continue())
    return;
  raster_clip(item_box(each));
  if (each->turned)
    raster_half_turn();
  if (each->kind == ITEM_LINE) {
    raster_line(each->shape.line.x0, each->shape.line.y0, each->shape.line.x1, each->shape.line.y1,
                each->shape.line.thickness, color);
  } else if (each->kind == ITEM_PICTURE) {
    picture_ref picture = {each->shape.picture.file, 0};
    picture_draw(picture, picture_bounds(picture), each->shape.picture.x, each->shape.picture.y, NULL);
  } else if (each->kind == ITEM_TEXT) {
    paint_text(each, color);
  } else if (each->kind == ITEM_BAKED) {
    paint_baked(each);
  }
  if (each->turned)
    raster_half_turn();
  raster_unclip();
}

void paint_layer(layer_id layer, bool for_baking) {
  box area = with_neighbours(raster_visible());
  if (!box_overlaps(list.bounds[layer], area))
    return;
  FOR_EACH_ITEM (each) {
    if (each->erases && bears_on(each, layer, area)) {
      raster_keep_strip();
      break;
    }
  }
  FOR_EACH_ITEM (each) {
    if (!bears_on(each, layer, area) || (for_baking && each->fate == KEPT))
      continue;
    pen.mode = each->erases ? RASTER_RESTORE : RASTER_COPY;
    paint_item(each, each->color);
  }
  pen.mode = RASTER_COPY;
}

void paint_area(box area) {
  raster_begin_strips(area);
  while (raster_next_strip(0)) {
    paint_layer(BACKGROUND, false);
    paint_layer(ICONS, false);
    if (!work_may_continue()) {
      raster_end_strips();
      return;
    }
  }
}
