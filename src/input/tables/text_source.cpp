#include "input/tables/text_source.hpp"

#include <algorithm>
#include <utility>

namespace tacit {
namespace {

constexpr std::size_t text_part_bytes = std::size_t{1} << 20;

}  // namespace

TextSource::TextSource(ByteSource source, std::size_t lines_before)
    : source_(std::move(source)),
      decoder_(Decoder::charset_of(source_.peek(8))),
      lines_(lines_before) {}

std::string TextSource::next_lines() {
  std::string text = std::exchange(rest_, {});
  if (has_ended_) return text;
  const std::string bytes = source_.read(text_part_bytes);
  has_ended_ = bytes.size() < text_part_bytes;
  std::string fresh = std::exchange(returns_, {});
  decoder_.append(fresh, bytes, has_ended_);
  for (; !has_ended_ && returns_.size() < 2 && fresh.ends_with('\r'); fresh.pop_back())
    returns_ += '\r';
  tidy_lines(fresh, name(), lines_);
  lines_ += static_cast<std::size_t>(std::ranges::count(fresh, '\n'));
  text += fresh;
  if (has_ended_) return text;
  const std::size_t end = text.rfind('\n');
  if (end == std::string::npos)
    throw InputError(name(), lines_ + 1, "the line is longer than the limit of 1 MiB");
  rest_ = text.substr(end + 1);
  text.resize(end + 1);
  return text;
}

}  // namespace tacit
