#pragma once

#include "support.hpp"

namespace tacit::python {

/// The memory of a contiguous array, whose type and layout the Python side has settled.
template <class Item>
class Buffer {
 public:
  explicit Buffer(const py::handle& array) {
    if (PyObject_GetBuffer(array.ptr(), &view_,
                           std::is_const_v<Item> ? PyBUF_SIMPLE : PyBUF_WRITABLE) != 0)
      throw py::error_already_set();
  }
  Buffer(const py::handle& array, std::size_t count) : Buffer(array) {
    if (items().size() != count) throw ArgumentError("the arrays differ in their numbers of rows");
  }
  Buffer(const Buffer&) = delete;
  Buffer& operator=(const Buffer&) = delete;
  ~Buffer() { PyBuffer_Release(&view_); }

  [[nodiscard]] std::span<Item> items() const {
    return {static_cast<Item*>(view_.buf), static_cast<std::size_t>(view_.len) / sizeof(Item)};
  }

 private:
  Py_buffer view_{};
};

template <class Item>
py::bytearray bytes_of(const std::vector<Item>& items) {
  return {reinterpret_cast<const char*>(items.data()), items.size() * sizeof(Item)};
}

}  // namespace tacit::python
