// mpeval._core: the public C++ API, nearly one to one. The package's Python files choose what to call.
#include <pybind11/stl.h>

#include <sstream>

#include "mpeval/mpeval.hpp"
#include "python/bindings/note_handler.hpp"
#include "python/bindings/unlocked.hpp"
#include "python/bindings/word_span.hpp"

namespace mpeval::python {
namespace {

namespace py = pybind11;

const py::call_guard<Unlocked> unlocked;

/// Owns the memory of a result, which NumPy then uses in place.
struct Words {
  std::vector<std::uint64_t> words;
};

/// A message may quote bytes of a file that are not UTF-8.
void raise(const char* type, const Error& error) {
  const std::string text = reword(error.what(), Caller::python);
  const auto message =
      py::reinterpret_steal<py::object>(PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "replace"));
  PyErr_SetObject(py::module_::import("mpeval._errors").attr(type).ptr(), message.ptr());
}

void translate(std::exception_ptr failure) {
  // A signal handler or a note has raised, which ended the call.
  if (PyErr_Occurred() != nullptr) return;
  try {
    std::rethrow_exception(std::move(failure));
  } catch (const InputError& error) {
    raise("InputError", error);
  } catch (const LimitError& error) {
    raise("LimitError", error);
  } catch (const VerificationError& error) {
    raise("VerificationError", error);
  } catch (const Error& error) {
    raise("FileError", error);
  }
}

/// Binds what Polynomial, Points and Grid have in common. A file's name comes as the bytes of os.fsencode().
template <class Input>
py::class_<Input> bind_input(py::module_& module, const char* name) {
  const auto read = [](const Ring& ring, const std::string& file, const ReadOptions& options) {
    return Input::read(ring, file, options);
  };
  return py::class_<Input>(module, name)
      .def_static("parse", &Input::parse, unlocked)
      .def_static("read", read, unlocked)
      .def("with_names", &Input::with_names)
      .def("names", &Input::names)
      .def("variables", &Input::variables)
      .def("size", &Input::size);
}

void bind_options(py::module_& module) {
  module.def("reword", [](const std::string& message) { return reword(message, Caller::python); });
  py::enum_<Elements>(module, "Elements")
      .value("automatic", Elements::automatic)
      .value("polynomial", Elements::polynomial)
      .value("packed", Elements::packed);
  py::enum_<Verify>(module, "Verify")
      .value("none", Verify::none)
      .value("sample", Verify::sample)
      .value("all", Verify::all);
  py::enum_<OneOff>(module, "OneOff")
      .value("none", OneOff::none)
      .value("chunks", OneOff::chunks)
      .value("slices", OneOff::slices);
  py::enum_<FirstRow>(module, "FirstRow")
      .value("automatic", FirstRow::automatic)
      .value("point", FirstRow::point)
      .value("header", FirstRow::header);
  py::class_<ReadOptions>(module, "ReadOptions")
      .def(py::init<std::vector<std::string>, Elements, NoteHandler>())
      .def_readwrite("columns", &ReadOptions::columns)
      .def_readwrite("first_row", &ReadOptions::first_row)
      .def_readwrite("threads", &ReadOptions::threads);
  py::class_<Options>(module, "Options")
      .def(py::init<>())
      .def_readwrite("algorithm", &Options::algorithm)
      .def_readwrite("threads", &Options::threads)
      .def_readwrite("memory", &Options::memory)
      .def_readwrite("verify", &Options::verify)
      .def_readwrite("isa", &Options::isa)
      .def_readwrite("product", &Options::product)
      .def_readwrite("block_size", &Options::block_size)
      .def_readwrite("depth", &Options::depth)
      .def_readwrite("one_off", &Options::one_off)
      .def("send_notes_to", [](Options& options, NoteHandler handler) { options.on_note = std::move(handler); });
  py::class_<Statistics>(module, "Statistics")
      .def_readonly("algorithm", &Statistics::algorithm)
      .def_readonly("isa", &Statistics::isa)
      .def_readonly("threads", &Statistics::threads)
      .def_readonly("prepare_seconds", &Statistics::prepare_seconds)
      .def_readonly("evaluate_seconds", &Statistics::evaluate_seconds)
      .def_readonly("operations", &Statistics::operations)
      .def_readonly("details", &Statistics::details)
      .def_readonly("phases", &Statistics::phases);
}

void bind_data(py::module_& module) {
  py::class_<Words>(module, "Words", py::buffer_protocol()).def_buffer([](Words& own) {
    return py::buffer_info(own.words.data(), std::ssize(own.words));
  });
  py::class_<Ring>(module, "Ring")
      .def_static("parse", &Ring::parse, unlocked)
      .def("name", &Ring::name)
      .def("is_field", &Ring::is_field)
      .def("degree", &Ring::degree)
      .def("words", &Ring::words)
      .def("equals", &Ring::operator==);

  const auto text = [](const Polynomial& polynomial, Elements elements) {
    std::ostringstream out;
    polynomial.write(out, elements);
    return std::move(out).str();
  };
  const auto save = [](const Polynomial& polynomial, const std::string& file, Elements elements) {
    polynomial.save(file, elements);
  };
  bind_input<Polynomial>(module, "Polynomial")
      .def_static("box", &Polynomial::box, unlocked)
      .def_static("sparse", &Polynomial::sparse, unlocked)
      .def_static("join", &Polynomial::join)
      .def("text", text, unlocked)
      .def("save", save, unlocked);

  const auto ring_of_text = [](const std::string& own) { return parse_polynomial({}, own).ring().name(); };
  const auto ring_of_file = [](const std::string& file) { return read_polynomial({}, file).ring().name(); };
  module.def("ring_of_text", ring_of_text, unlocked);
  module.def("ring_of_file", ring_of_file, unlocked);

  const auto words = [](const auto& table) { return Words{table.to_array()}; };
  bind_input<Points>(module, "Points")
      .def_static("from_array", &Points::from_array, unlocked)
      .def("words", static_cast<Words (*)(const Points&)>(words), unlocked);
  bind_input<Grid>(module, "Grid")
      .def_static("from_arrays", &Grid::from_arrays, unlocked)
      .def_static("all", &Grid::all)
      .def("trimmed", &Grid::trimmed, unlocked)
      .def("points", &Grid::points, unlocked);
  py::class_<Values>(module, "Values")
      .def_static("from_array", &Values::from_array, unlocked)
      .def("rows", &Values::rows)
      .def("columns", &Values::columns)
      .def("statistics", &Values::statistics)
      .def("text", &Values::text, unlocked)
      .def("words", static_cast<Words (*)(const Values&)>(words), unlocked);
}

template <class Where>
Values evaluate_on(const Polynomial& polynomial, const Where& where, const Options& options) {
  return evaluate(polynomial, where, options);
}

template <class Argument>
Values call(const Evaluator& evaluator, const Argument& argument) {
  return evaluator(argument);
}

template <class... Arguments>
Evaluator prepare(const Arguments&... arguments) {
  return Evaluator(arguments...);
}

/// For a function whose last parameter receives the statistics.
template <auto function, class... Arguments>
std::pair<Polynomial, Statistics> with_statistics(const Arguments&... arguments) {
  Statistics statistics;
  const Polynomial result = function(arguments..., &statistics);
  return {result, statistics};
}

void bind_computations(py::module_& module) {
  const auto bind = [](auto& scope, const char* name, auto function) { scope.def(name, function, unlocked); };
  bind(module, "evaluate", &evaluate_on<Points>);
  bind(module, "evaluate", &evaluate_on<Grid>);
  bind(module, "interpolate", &with_statistics<interpolate, Values, Grid, Options>);
  bind(module, "compose", &with_statistics<compose, Polynomial, Polynomial, Polynomial, Options>);
  bind(module, "substitute", &substitute);
  py::class_<Evaluator> evaluator(module, "Evaluator");
  bind(evaluator, "__call__", &call<Points>);
  bind(evaluator, "__call__", &call<Polynomial>);
  bind(module, "prepare_polynomial", &prepare<Polynomial, Options, size_t>);
  bind(module, "prepare_points", &prepare<Points, Polynomial, Options>);
  module.def("tune", [](const std::string& file) {
    const auto measure = [&] {
      const Unlocked call;
      return tune(file);
    };
    return py::bytes(measure().native());
  });
  module.def("algorithms", [] {
    py::list entries;
    for (const AlgorithmInfo& entry : algorithms()) entries.append(py::make_tuple(entry.name, entry.rings, entry.cost));
    return entries;
  });
}

}  // namespace
}  // namespace mpeval::python

PYBIND11_MODULE(_core, module) {
  module.attr("version") = MPEVAL_VERSION;
  pybind11::register_local_exception_translator(mpeval::python::translate);
  mpeval::python::Unlocked::install();
  mpeval::python::bind_options(module);
  mpeval::python::bind_data(module);
  mpeval::python::bind_computations(module);
}
