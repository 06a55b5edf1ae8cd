// Small operations on lists of indices and values.
#pragma once

#include <algorithm>
#include <numeric>
#include <type_traits>
#include <vector>

namespace RFDDES {

/// 0, 1, ..., count - 1
inline std::vector<int> sequence(int count) {
  std::vector<int> result(count);
  std::iota(result.begin(), result.end(), 0);
  return result;
}

/// Where each number stands in an order of 0, 1, ...
inline std::vector<int> inverse(const std::vector<int>& order) {
  std::vector<int> position(order.size());
  for (std::size_t i = 0; i < order.size(); ++i) position[order[i]] = static_cast<int>(i);
  return position;
}

/// The numbers below `count` by ascending key, and by themselves where the keys agree.
template <class Key>
std::vector<int> orderBy(int count, const Key& key) {
  std::vector<int> order = sequence(count);
  std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return key(a) < key(b); });
  return order;
}

template <class T, class Function>
auto mapped(const std::vector<T>& values, const Function& function) {
  std::vector<std::decay_t<std::invoke_result_t<Function, const T&>>> result;
  result.reserve(values.size());
  for (const T& value : values) result.push_back(function(value));
  return result;
}

template <class T>
std::vector<T> picked(const std::vector<T>& values, const std::vector<int>& indices) {
  return mapped(indices, [&](int index) { return values[index]; });
}

/// One list after the other. Each is freed as soon as it is copied.
template <class T>
std::vector<T> joined(std::vector<std::vector<T>> lists) {
  std::size_t size = 0;
  for (const std::vector<T>& list : lists) size += list.size();
  std::vector<T> all;
  for (std::vector<T>& list : lists) {
    if (list.size() == size) return std::move(list);
    all.reserve(size);
    all.insert(all.end(), list.begin(), list.end());
    list = std::vector<T>();
  }
  return all;
}

inline void sortUnique(std::vector<int>& values) {
  std::sort(values.begin(), values.end());
  values.erase(std::unique(values.begin(), values.end()), values.end());
}

}  // namespace RFDDES
