#define THIS_FILE "esm_chem_field_views.F90"
#include "return_on_error.h"

!> The memory of an ESMF field on one DE, without its halo, and with the horizontal axes first.
module esm_chem_field_views
  use ESMF
  use esm_chem, only: esm_chem_array, esm_chem_view
  use esm_chem_log, only: log_failure
  implicit none
  private
  public :: view_field

contains

  subroutine view_field(field, de, view, rc)
    type(ESMF_Field), intent(in) :: field
    integer, intent(in) :: de
    type(esm_chem_array), intent(out) :: view
    integer, intent(out) :: rc
    type(ESMF_TypeKind_Flag) :: kind
    character(ESMF_MAXSTR) :: name
    integer :: rank, horizontal_count, axis
    integer, allocatable :: horizontal(:), order(:)

    call ESMF_FieldGet(field, name=name, typekind=kind, rank=rank, geomDimCount=horizontal_count, rc=rc)
    RETURN_ON_ERROR
    if (rank > 4 .or. horizontal_count > 2 .or. (kind /= ESMF_TYPEKIND_R4 .and. kind /= ESMF_TYPEKIND_R8)) then
      call log_failure("field "//trim(name)//" must hold real(4) or real(8), on a geometry of one or two "// &
                       "dimensions, with the levels as an ungridded dimension.", rc)
      return
    end if
    if (kind == ESMF_TYPEKIND_R4) then
      call view_single(field, de, rank, view, rc)
    else
      call view_double(field, de, rank, view, rc)
    end if
    RETURN_ON_ERROR

    allocate (horizontal(horizontal_count))
    call ESMF_FieldGet(field, gridToFieldMap=horizontal, rc=rc)
    RETURN_ON_ERROR
    horizontal = pack(horizontal, horizontal > 0)
    order = [horizontal, pack([(axis, axis=1, rank)], [(all(horizontal /= axis), axis=1, rank)])]
    view%shape(:rank) = view%shape(order)
    view%strides(:rank) = view%strides(order)
  end subroutine

#define VIEW_OF_ONE_KIND view_single
#define KIND ESMF_KIND_R4
#include "view_of_one_kind.inc"

#define VIEW_OF_ONE_KIND view_double
#define KIND ESMF_KIND_R8
#include "view_of_one_kind.inc"

end module
