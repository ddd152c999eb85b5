#include <utility>

#include "api/internals.hpp"
#include "formats/text/ring_text.hpp"

namespace mpeval {

Ring Internals::ring(RingSpec spec) {
  return Ring(std::make_shared<const Ring::Data>(Ring::Data{ElementCodec(std::move(spec))}));
}

Ring::Ring(std::shared_ptr<const Data> data) : data_(std::move(data)) {}

Ring Ring::parse(std::string_view text, const NoteHandler& on_note) {
  return Internals::ring(parse_ring(text, on_note));
}

std::string Ring::name() const { return ring_name(data_->codec); }
bool Ring::is_field() const { return data_->codec.ring().is_field; }
size_t Ring::degree() const { return data_->codec.ring().degree(); }
size_t Ring::words() const { return data_->codec.packed_words(); }
bool Ring::operator==(const Ring& other) const { return data_->codec.ring() == other.data_->codec.ring(); }

}  // namespace mpeval
