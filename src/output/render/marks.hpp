#pragma once

#include "output/render/camera.hpp"

#include <tacit/render.hpp>

#include <functional>

namespace tacit {

/// Draws marks over a picture whose camera has two rays to a pixel each way. A curve is faint where
/// it `is_hidden`, which is asked for points a little before it.
void draw_marks(std::span<const RenderMark> marks, const Camera& camera,
                const std::function<bool(const Vector3&)>& is_hidden, Picture& picture,
                const Control& control);

}  // namespace tacit
