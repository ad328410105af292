!> Describing a Fortran array, or any section of one, by its address and strides. Hosts use the module esm_chem.

module esm_chem_view_type
  use, intrinsic :: iso_c_binding, only: c_int, c_int64_t, c_intptr_t, c_null_ptr, c_ptr
  implicit none
  private
  public :: esm_chem_array, make_view

  integer, parameter :: max_rank = 4

  !> The esm_chem_array of esm_chem.h.
  type, bind(c) :: esm_chem_array
    type(c_ptr) :: data = c_null_ptr
    integer(c_int) :: type = 0
    integer(c_int) :: rank = 0
    integer(c_int64_t) :: shape(max_rank) = 0
    integer(c_int64_t) :: strides(max_rank) = 0
  end type

  !> Storing an address here tells the optimiser that it has escaped. Otherwise gfortran assumes that no later call
  !> reads or writes the array, and a host would go on with stale values.
  type(c_ptr), volatile :: escaped

contains

  !> `addresses` holds that of the first element, then that of its neighbour along each axis; or nothing.
  function make_view(element_type, extents, addresses) result(view)
    integer, intent(in) :: element_type, extents(:)
    type(c_ptr), intent(in) :: addresses(:)
    type(esm_chem_array) :: view
    integer :: axis

    view%type = element_type
    view%rank = size(extents)
    view%shape(:size(extents)) = extents
    if (size(addresses) == 0) return
    view%data = addresses(1)
    escaped = addresses(1)
    do axis = 1, size(extents)
      view%strides(axis) = transfer(addresses(axis + 1), 0_c_intptr_t) - transfer(addresses(1), 0_c_intptr_t)
    end do
  end function

end module

module esm_chem_view_float32
#define ELEMENT real(c_float)
#define ELEMENT_TYPE 0
#include "view_of_one_type.inc"
end module

module esm_chem_view_float64
#define ELEMENT real(c_double)
#define ELEMENT_TYPE 1
#include "view_of_one_type.inc"
end module

module esm_chem_view_int32
#define ELEMENT integer(c_int32_t)
#define ELEMENT_TYPE 2
#include "view_of_one_type.inc"
end module

module esm_chem_view_int64
#define ELEMENT integer(c_int64_t)
#define ELEMENT_TYPE 3
#include "view_of_one_type.inc"
end module
