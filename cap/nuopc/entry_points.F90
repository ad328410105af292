! A driver that loads the cap at run time looks for these two outside any module.

subroutine SetServices(model, rc)
  use ESMF
  use esm_chem_nuopc, only: set_services => SetServices
  implicit none
  type(ESMF_GridComp) :: model
  integer, intent(out) :: rc

  call set_services(model, rc)
end subroutine

subroutine SetVM(model, rc)
  use ESMF
  use esm_chem_nuopc, only: set_vm => SetVM
  implicit none
  type(ESMF_GridComp) :: model
  integer, intent(out) :: rc

  call set_vm(model, rc)
end subroutine
