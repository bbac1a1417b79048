// How cuBLAS and cuSPARSE see their arguments, and how they queue work.
#pragma once

#include <cstdint>
#include <functional>

#include "../api/library.h"
#include "../device/arena.h"
#include "call.h"
#include "object.h"

namespace standin {

// The state that a cuBLAS and a cuSPARSE handle have in common.
struct LibraryHandle : Object {
  Object* context = nullptr;
  unsigned generation = 0;
  cudaStream_t stream = nullptr;
  bool device_scalars = false;
};

// The bytes that a call must move, and the multiplications that it must do.
struct LibraryCost {
  double bytes, products;
};

// These three are the driver's.
void bind_to_current_context(LibraryHandle& handle);
void destroy_library_handle(const LibraryHandle& handle);
void submit_library_call(const LibraryHandle& handle, const char* function, LibraryCost cost,
                         std::function<void()> work);

// A strided matrix in device memory. A vector is a matrix of one column.
template <class T>
struct View {
  T* data;
  int64_t rows, columns, row_step, column_step;

  T& operator()(int64_t i, int64_t j) const { return data[i * row_step + j * column_step]; }
  bool empty() const { return rows == 0 || columns == 0; }
  View transposed(bool yes = true) const { return yes ? View{data, columns, rows, column_step, row_step} : *this; }
  View shifted(int64_t offset) const { return {data + offset, rows, columns, row_step, column_step}; }

  // Only the steps of vectors can be negative.
  T* lowest() const { return row_step < 0 ? &(*this)(rows - 1, 0) : data; }
  int64_t span() const { return (rows - 1) * (row_step < 0 ? -row_step : row_step) + (columns - 1) * column_step + 1; }

  void check(const char* name) const {
    if (!empty()) check_device_range(lowest(), span() * sizeof(T), sizeof(T), name);
  }
};

// Exact for blocks of one parent matrix, which interleave without sharing an element.
template <class T>
bool overlap(const View<T>& a, const View<T>& b) {
  if (a.empty() || b.empty()) return false;
  if (a.lowest() + a.span() <= b.lowest() || b.lowest() + b.span() <= a.lowest()) return false;
  struct Runs {
    T* next;
    int64_t length, step, left;
    explicit Runs(const View<T>& v) : next(v.lowest()) {
      if (v.row_step == 1) {
        length = v.rows, step = v.column_step, left = v.columns;
      } else {
        length = v.columns, step = v.row_step < 0 ? -v.row_step : v.row_step, left = v.rows;
      }
    }
  } x(a), y(b);
  while (x.left > 0 && y.left > 0) {
    if (x.next < y.next + y.length && y.next < x.next + x.length) return true;
    Runs& behind = x.next < y.next ? x : y;
    behind.next += behind.step;
    --behind.left;
  }
  return false;
}

// Alpha or beta: read at the call in host pointer mode, and when the work runs in device pointer mode.
template <class T>
class Scalar {
 public:
  template <class Status>
  Scalar(const LibraryHandle& handle, const void* pointer, Status invalid) {
    require(pointer != nullptr, invalid, "a scalar's pointer is null");
    if (handle.device_scalars) {
      on_device_ = static_cast<const T*>(pointer);
    } else {
      require(!is_device_address(pointer), invalid, "a scalar is in device memory, but the pointer mode is host");
      value_ = *static_cast<const T*>(pointer);
    }
  }

  T get() const {
    if (!on_device_) return value_;
    check_device_range(on_device_, sizeof(T), sizeof(T), "a scalar in device pointer mode");
    return *on_device_;
  }

 private:
  const T* on_device_ = nullptr;
  T value_ = 0;
};

// A zero factor overwrites, so that the old contents need not be numbers.
template <class T>
void scale(const View<T>& c, T factor) {
  for (int64_t j = 0; j < c.columns; ++j) {
    for (int64_t i = 0; i < c.rows; ++i) c(i, j) = factor == 0 ? 0 : factor * c(i, j);
  }
}

}  // namespace standin
