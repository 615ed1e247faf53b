// The random variables that ns-3 dropped after 3.21, each over its present counterpart.
#pragma once

#include "ns3/core-module.h"

namespace ns3 {

class RandomVariable {
public:
  double GetValue() const { return stream()->GetValue(); }
  uint32_t GetInteger() const { return stream()->GetInteger(); }

  /// It is made at its first use, as the old ones were seeded: a global variable sees the RngRun that main() sets.
  Ptr<RandomVariableStream> stream() const {
    return m_stream ? m_stream : m_stream = m_factory.Create<RandomVariableStream>();
  }

protected:
  RandomVariable(const char* type, std::initializer_list<std::pair<const char*, double>> attributes)
      : m_factory(std::string("ns3::") + type + "RandomVariable") {
    for (const auto& attribute : attributes) {
      std::ostringstream text;
      text.precision(17);
      text << attribute.second;
      m_factory.Set(attribute.first, StringValue(text.str()));
    }
  }

  template <typename Stream>
  Ptr<Stream> as() const {
    return StaticCast<Stream>(stream());
  }

public:
  RandomVariable() = default;

private:
  ObjectFactory m_factory;
  mutable Ptr<RandomVariableStream> m_stream;
};

/// For an attribute that now takes a pointer to a stream.
struct RandomVariableValue : PointerValue {
  RandomVariableValue(const RandomVariable& variable) : PointerValue(variable.stream()) {}
};

struct UniformVariable : RandomVariable {
  UniformVariable(double low = 0, double high = 1) : RandomVariable("Uniform", {{"Min", low}, {"Max", high}}) {}

  using RandomVariable::GetValue;
  double GetValue(double low, double high) { return as<UniformRandomVariable>()->GetValue(low, high); }
  /// Both ends are included.
  uint32_t GetInteger(uint32_t low, uint32_t high) { return as<UniformRandomVariable>()->GetInteger(low, high); }
};

struct ConstantVariable : RandomVariable {
  ConstantVariable(double value = 0) : RandomVariable("Constant", {{"Constant", value}}) {}
  void SetConstant(double value) { *this = ConstantVariable(value); }
};

struct SequentialVariable : RandomVariable {
  SequentialVariable(double first, double end, const RandomVariable& step, uint32_t repeats = 1)
      : RandomVariable("Sequential", {{"Min", first}, {"Max", end}, {"Consecutive", repeats}}) {
    stream()->SetAttribute("Increment", RandomVariableValue(step));
  }

  SequentialVariable(double first, double end, double step = 1, uint32_t repeats = 1)
      : SequentialVariable(first, end, ConstantVariable(step), repeats) {}
};

// A bound of 0 is none.

struct ExponentialVariable : RandomVariable {
  explicit ExponentialVariable(double mean = 1, double bound = 0)
      : RandomVariable("Exponential", {{"Mean", mean}, {"Bound", bound}}) {}
};

struct ParetoVariable : RandomVariable {
  explicit ParetoVariable(double mean = 1, double shape = 1.5, double bound = 0)
      : ParetoVariable({mean * (shape - 1) / shape, shape}, bound) {}

  ParetoVariable(std::pair<double, double> scaleAndShape, double bound = 0)
      : RandomVariable("Pareto", {{"Scale", scaleAndShape.first}, {"Shape", scaleAndShape.second}, {"Bound", bound}}) {}
};

struct WeibullVariable : RandomVariable {
  WeibullVariable(double scale = 1, double shape = 1, double bound = 0)
      : RandomVariable("Weibull", {{"Scale", scale}, {"Shape", shape}, {"Bound", bound}}) {}
};

struct NormalVariable : RandomVariable {
  NormalVariable(double mean = 0, double variance = 1, double bound = 1e307)
      : RandomVariable("Normal", {{"Mean", mean}, {"Variance", variance}, {"Bound", bound}}) {}
};

struct LogNormalVariable : RandomVariable {
  LogNormalVariable(double mu, double sigma) : RandomVariable("LogNormal", {{"Mu", mu}, {"Sigma", sigma}}) {}
};

struct GammaVariable : RandomVariable {
  GammaVariable(double alpha = 1, double beta = 1) : RandomVariable("Gamma", {{"Alpha", alpha}, {"Beta", beta}}) {}

  using RandomVariable::GetValue;
  double GetValue(double alpha, double beta) const { return as<GammaRandomVariable>()->GetValue(alpha, beta); }
};

struct ErlangVariable : RandomVariable {
  ErlangVariable(unsigned k = 1, double lambda = 1) : RandomVariable("Erlang", {{"K", k}, {"Lambda", lambda}}) {}

  using RandomVariable::GetValue;
  double GetValue(unsigned k, double lambda) const { return as<ErlangRandomVariable>()->GetValue(k, lambda); }
};

struct ZipfVariable : RandomVariable {
  ZipfVariable(long count = 1, double alpha = 0) : RandomVariable("Zipf", {{"N", count}, {"Alpha", alpha}}) {}
};

struct ZetaVariable : RandomVariable {
  ZetaVariable(double alpha = 3.14) : RandomVariable("Zeta", {{"Alpha", alpha}}) {}
};

struct TriangularVariable : RandomVariable {
  TriangularVariable(double low = 0, double high = 1, double mean = 0.5)
      : RandomVariable("Triangular", {{"Min", low}, {"Max", high}, {"Mean", mean}}) {}
};

struct EmpiricalVariable : RandomVariable {
  EmpiricalVariable() : RandomVariable("Empirical", {}) {
    // The old one always interpolated.
    stream()->SetAttributeFailSafe("Interpolate", BooleanValue(true));
  }

  void CDF(double value, double probability) { as<EmpiricalRandomVariable>()->CDF(value, probability); }
};

struct DeterministicVariable : RandomVariable {
  DeterministicVariable(double* values, uint32_t count) : RandomVariable("Deterministic", {}) {
    as<DeterministicRandomVariable>()->SetValueArray(values, count);
  }
};

} // namespace ns3
