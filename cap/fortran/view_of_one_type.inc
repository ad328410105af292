! The body of a module: the generic function esm_chem_view for arrays of ELEMENT. Its argument is a pointer with intent(in), so that the
! compiler insists on a target and can never pass a temporary copy.

  use, intrinsic :: iso_c_binding
  use esm_chem_view_type
  implicit none
  private
  public :: esm_chem_view

  interface esm_chem_view
    module procedure view_1, view_2, view_3, view_4
  end interface

contains

  type(esm_chem_array) function view_1(a) result(view)
    ELEMENT, pointer, intent(in) :: a(:)
    integer :: i(1), n(1)

    view = make_view(ELEMENT_TYPE, shape(a), [c_ptr ::])
    if (size(a) == 0) return
    i = lbound(a)
    n = min(i + 1, ubound(a))
    view = make_view(ELEMENT_TYPE, shape(a), [c_loc(a(i(1))), c_loc(a(n(1)))])
  end function

  type(esm_chem_array) function view_2(a) result(view)
    ELEMENT, pointer, intent(in) :: a(:, :)
    integer :: i(2), n(2)

    view = make_view(ELEMENT_TYPE, shape(a), [c_ptr ::])
    if (size(a) == 0) return
    i = lbound(a)
    n = min(i + 1, ubound(a))
    view = make_view(ELEMENT_TYPE, shape(a), [c_loc(a(i(1), i(2))), c_loc(a(n(1), i(2))), c_loc(a(i(1), n(2)))])
  end function

  type(esm_chem_array) function view_3(a) result(view)
    ELEMENT, pointer, intent(in) :: a(:, :, :)
    integer :: i(3), n(3)

    view = make_view(ELEMENT_TYPE, shape(a), [c_ptr ::])
    if (size(a) == 0) return
    i = lbound(a)
    n = min(i + 1, ubound(a))
    view = make_view(ELEMENT_TYPE, shape(a), [c_loc(a(i(1), i(2), i(3))), c_loc(a(n(1), i(2), i(3))), &
                                              c_loc(a(i(1), n(2), i(3))), c_loc(a(i(1), i(2), n(3)))])
  end function

  type(esm_chem_array) function view_4(a) result(view)
    ELEMENT, pointer, intent(in) :: a(:, :, :, :)
    integer :: i(4), n(4)

    view = make_view(ELEMENT_TYPE, shape(a), [c_ptr ::])
    if (size(a) == 0) return
    i = lbound(a)
    n = min(i + 1, ubound(a))
    view = make_view(ELEMENT_TYPE, shape(a), [c_loc(a(i(1), i(2), i(3), i(4))), &
                                              c_loc(a(n(1), i(2), i(3), i(4))), c_loc(a(i(1), n(2), i(3), i(4))), &
                                              c_loc(a(i(1), i(2), n(3), i(4))), c_loc(a(i(1), i(2), i(3), n(4)))])
  end function

#undef ELEMENT
#undef ELEMENT_TYPE
