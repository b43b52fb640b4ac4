#pragma once

#include "input/cad/exact/frame.hpp"

#include <memory>

namespace tacit::cad {

/// A product of exact maps, which is known in doubles and is multiplied out only on demand. The
/// instances of a large assembly share their factors. It is for one thread.
class LazyFrame {
 public:
  LazyFrame() : LazyFrame(ExactFrame()) {}
  explicit LazyFrame(ExactFrame frame)
      : node_(std::make_shared<Node>(Node{rounded(frame), nullptr, nullptr, nullptr})) {
    node_->exact = std::make_unique<ExactFrame>(std::move(frame));
  }

  /// This map after another.
  [[nodiscard]] LazyFrame operator*(const LazyFrame& first) const {
    return LazyFrame(Node{rough() * first.rough(), node_, first.node_, nullptr});
  }
  [[nodiscard]] const Frame& rough() const { return node_->rough; }
  [[nodiscard]] const ExactFrame& exact() const { return node_->product(); }

 private:
  struct Node {
    Frame rough;
    std::shared_ptr<Node> second;
    std::shared_ptr<Node> first;
    std::unique_ptr<ExactFrame> exact;

    const ExactFrame& product() {
      if (!exact) exact = std::make_unique<ExactFrame>(second->product() * first->product());
      return *exact;
    }
  };

  explicit LazyFrame(Node node) : node_(std::make_shared<Node>(std::move(node))) {}

  std::shared_ptr<Node> node_;
};

}  // namespace tacit::cad
