#pragma once

#include "core/polynomials.hpp"
#include "formats/context.hpp"
#include "formats/npy/npy_header.hpp"
#include "formats/spooled_rows.hpp"
#include "system/output.hpp"

// Arrays of packed elements in NumPy's format.
namespace mpeval {

/// Throws LimitError if so many elements would pass the context's memory limit.
void check_npy_memory(double items, const ReadContext& context, Place place);

/// The items that follow a header, in C order whatever the file's.
ElementArray read_npy_items(Input& input, const NpyHeader& header, const ReadContext& context);

/// These columns of an array of two axes, whose header has been read. With none, there is one of zeros. The codec
/// must outlive the result.
std::unique_ptr<StoredRows> open_npy_rows(Input input, NpyHeader header, std::vector<size_t> columns, SpoolRoom room,
                                          const ElementCodec& codec);

/// A box of coefficients. With `stacked`, the first axis counts polynomials.
Polynomials read_npy_polynomials(Input& input, const NpyHeader& header, bool stacked, const ReadContext& context);

/// Throws InputError if the ring has more than 2^64 elements.
void check_fits_npy(const ElementCodec& codec, Place place);

/// The items alone, to follow make_npy_header().
void write_npy_items(const Sink& sink, const ElementArray& array, const ElementCodec& codec);

/// The smallest box around all the polynomials, after an axis that counts them if they are several.
void write_npy_polynomials(const Sink& sink, const Polynomials& polynomials, const ReadContext& context, Place place);

}  // namespace mpeval
