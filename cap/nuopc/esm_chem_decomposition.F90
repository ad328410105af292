#define THIS_FILE "esm_chem_decomposition.F90"
#include "return_on_error.h"

!> Dividing a host's geometry anew among the component's own PETs.
module esm_chem_decomposition
  use ESMF
  use NUOPC
  use esm_chem_states, only: list_fields
  implicit none
  private
  public :: shares_fields, spread_over_pets

contains

  !> Whether the host shares a field of the state, or its geometry, so that its decomposition must be kept.
  logical function shares_fields(state, rc)
    type(ESMF_State), intent(in) :: state
    integer, intent(out) :: rc
    character(ESMF_MAXSTR), allocatable :: names(:)
    character(ESMF_MAXSTR) :: field_sharing, geometry_sharing
    type(ESMF_Field) :: field
    integer :: index

    shares_fields = .false.
    call list_fields(state, names, rc)
    RETURN_ON_ERROR
    do index = 1, size(names)
      call ESMF_StateGet(state, trim(names(index)), field, rc=rc)
      RETURN_ON_ERROR
      call NUOPC_GetAttribute(field, "ShareStatusField", field_sharing, rc=rc)
      RETURN_ON_ERROR
      call NUOPC_GetAttribute(field, "ShareStatusGeomObject", geometry_sharing, rc=rc)
      RETURN_ON_ERROR
      if (field_sharing == "shared" .or. geometry_sharing == "shared") shares_fields = .true.
    end do
  end function

  !> Left alone, the connector keeps the host's DEs, and PETs beyond their number would have no work.
  subroutine spread_over_pets(state, rc)
    type(ESMF_State), intent(inout) :: state
    integer, intent(out) :: rc
    character(ESMF_MAXSTR), allocatable :: names(:)
    type(ESMF_Field) :: field
    type(ESMF_GeomType_Flag) :: geometry
    ! Fields on one geometry must stay on one, or the connector would transfer it once for each.
    type(ESMF_Grid) :: old_grid, new_grid
    type(ESMF_Mesh) :: old_mesh, new_mesh
    integer :: index

    call list_fields(state, names, rc)
    RETURN_ON_ERROR
    do index = 1, size(names)
      call ESMF_StateGet(state, trim(names(index)), field, rc=rc)
      RETURN_ON_ERROR
      call ESMF_FieldGet(field, geomtype=geometry, rc=rc)
      RETURN_ON_ERROR
      if (geometry == ESMF_GEOMTYPE_GRID) call replace_grid(field, old_grid, new_grid, rc)
      if (geometry == ESMF_GEOMTYPE_MESH) call replace_mesh(field, old_mesh, new_mesh, rc)
      RETURN_ON_ERROR
    end do
  end subroutine

  subroutine replace_grid(field, old, new, rc)
    type(ESMF_Field), intent(inout) :: field
    type(ESMF_Grid), intent(inout) :: old, new
    integer, intent(out) :: rc
    type(ESMF_Grid) :: grid
    type(ESMF_DistGrid) :: distgrid
    type(ESMF_StaggerLoc) :: location

    call ESMF_FieldGet(field, grid=grid, staggerloc=location, rc=rc)
    RETURN_ON_ERROR
    if (grid /= old) then
      old = grid
      call ESMF_GridGet(grid, distgrid=distgrid, rc=rc)
      RETURN_ON_ERROR
      distgrid = ESMF_DistGridCreate(distgrid, balanceflag=.true., rc=rc)
      RETURN_ON_ERROR
      new = ESMF_GridEmptyCreate(rc=rc)
      RETURN_ON_ERROR
      call ESMF_GridSet(new, distgrid=distgrid, rc=rc)
      RETURN_ON_ERROR
    end if
    call ESMF_FieldEmptySet(field, grid=new, staggerloc=location, rc=rc)
  end subroutine

  subroutine replace_mesh(field, old, new, rc)
    type(ESMF_Field), intent(inout) :: field
    type(ESMF_Mesh), intent(inout) :: old, new
    integer, intent(out) :: rc
    type(ESMF_Mesh) :: mesh
    type(ESMF_DistGrid) :: distgrid
    type(ESMF_MeshLoc) :: location

    call ESMF_FieldGet(field, mesh=mesh, meshloc=location, rc=rc)
    RETURN_ON_ERROR
    if (mesh /= old) then
      old = mesh
      if (location == ESMF_MESHLOC_ELEMENT) call ESMF_MeshGet(mesh, elementDistgrid=distgrid, rc=rc)
      if (location /= ESMF_MESHLOC_ELEMENT) call ESMF_MeshGet(mesh, nodalDistgrid=distgrid, rc=rc)
      RETURN_ON_ERROR
      distgrid = ESMF_DistGridCreate(distgrid, balanceflag=.true., rc=rc)
      RETURN_ON_ERROR
      if (location == ESMF_MESHLOC_ELEMENT) new = ESMF_MeshEmptyCreate(elementDistgrid=distgrid, rc=rc)
      if (location /= ESMF_MESHLOC_ELEMENT) new = ESMF_MeshEmptyCreate(nodalDistgrid=distgrid, rc=rc)
      RETURN_ON_ERROR
    end if
    call ESMF_FieldEmptySet(field, mesh=new, meshloc=location, rc=rc)
  end subroutine

end module
