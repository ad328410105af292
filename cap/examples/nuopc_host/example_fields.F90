#include "check.h"

!> Making the example's ESMF fields, and moving its own (column, row) arrays into and out of them.
module example_fields
  use ESMF
  use example_geometry, only: globe
  use example_weather, only: r8
  implicit none
  private
  public :: make_field, put_field, get_field

contains

  !> `extents` are those of the ungridded dimensions. On a Grid the field has a halo of the width given.
  type(ESMF_Field) function make_field(world, name, extents, kind, halo, rc) result(field)
    type(globe), intent(in) :: world
    character(*), intent(in) :: name
    integer, intent(in) :: extents(:), halo
    type(ESMF_TypeKind_Flag), intent(in) :: kind
    integer, intent(out) :: rc
    ! Left unallocated, these count as absent arguments.
    integer, allocatable :: lower(:), upper(:), widths(:)

    if (size(extents) > 0) lower = spread(1, 1, size(extents))
    if (size(extents) > 0) upper = extents
    if (.not. world%is_mesh) widths = [halo, halo]
    field = ESMF_FieldCreate(world%geom, kind, name=name, ungriddedLBound=lower, ungriddedUBound=upper, &
                             totalLWidth=widths, totalUWidth=widths, rc=rc)
  end function

  subroutine put_field(field, values, rc)
    type(ESMF_Field), intent(in) :: field
    real(r8), intent(in) :: values(:, :)
    integer, intent(out) :: rc
    real(r8), allocatable :: copy(:, :)

    allocate (copy, source=values)
    call exchange(field, copy, .true., rc)
  end subroutine

  !> `values` comes with the shape that it should have.
  subroutine get_field(field, values, rc)
    type(ESMF_Field), intent(in) :: field
    real(r8), intent(inout) :: values(:, :)
    integer, intent(out) :: rc

    call exchange(field, values, .false., rc)
  end subroutine

  subroutine exchange(field, values, into_field, rc)
    type(ESMF_Field), intent(in) :: field
    real(r8), intent(inout) :: values(:, :)
    logical, intent(in) :: into_field
    integer, intent(out) :: rc
    type(ESMF_TypeKind_Flag) :: kind
    integer :: rank, de, de_count, done, count, l(4), u(4)

    call ESMF_FieldGet(field, typekind=kind, rank=rank, localDeCount=de_count, rc=rc)
    CHECK
    done = 0
    do de = 0, de_count - 1
      call ESMF_FieldGetBounds(field, localDe=de, exclusiveLBound=l(:rank), exclusiveUBound=u(:rank), rc=rc)
      CHECK
      count = product(u(:rank) - l(:rank) + 1)/size(values, 2)
      if (kind == ESMF_TYPEKIND_R4) then
        call exchange_single(values(done + 1:done + count, :))
      else
        call exchange_double(values(done + 1:done + count, :))
      end if
      CHECK
      done = done + count
    end do

  contains

#define EXCHANGE exchange_single
#define KIND ESMF_KIND_R4
#include "exchange_one_kind.inc"

#define EXCHANGE exchange_double
#define KIND ESMF_KIND_R8
#include "exchange_one_kind.inc"

  end subroutine

end module
