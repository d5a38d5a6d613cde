from django.urls import include, path

from annotate.transfer.api import exports as exports_api
from annotate.transfer.api import projects as projects_api
from annotate.transfer.api import recovery
from annotate.transfer.api import uploads as uploads_api
from annotate.transfer.views import files, projects

pages = [
    path("files/", files.files, name="files"),
    path("files/uploads/<int:upload_id>/", files.upload, name="upload"),
    path("settings/", projects.project_settings, name="settings"),
    path("font.css", projects.font_css, name="project-font-css"),
    path("font", projects.font, name="project-font"),
]

routes = [
    path("settings/", projects_api.ProjectSettings.as_view(), name="api-settings"),
    path("font/", projects_api.Font.as_view(), name="api-font"),
    path("deletion/", projects_api.Deletion.as_view(), name="api-deletion"),
    path("uploads/", uploads_api.Uploads.as_view(), name="api-uploads"),
    path("uploads/<int:upload_id>/", uploads_api.UploadDetail.as_view(), name="api-upload"),
    path("uploads/<int:upload_id>/import/", uploads_api.UploadImport.as_view(), name="api-upload-import"),
    path("bin/", recovery.Bin.as_view(), name="api-bin"),
    path("imports/", recovery.Imports.as_view(), name="api-imports"),
    path("imports/<int:import_id>/", recovery.ImportDetail.as_view(), name="api-import"),
    path("exports/", exports_api.Exports.as_view(), name="api-exports"),
    path("exports/<int:export_id>/", exports_api.ExportDetail.as_view(), name="api-export"),
    path("exports/<int:export_id>/file/", exports_api.ExportFile.as_view(), name="api-export-file"),
]

urlpatterns = [
    path("new/", projects.new_project, name="new-project"),
    path("new/preparing/", projects.preparing, name="preparing"),
    path("sample/", projects.open_sample, name="open-sample"),
    path("p/<slug:slug>/", include(pages)),
    path("api/v1/new-project/", projects_api.NewProject.as_view(), name="api-new-project"),
    path("api/v1/sample-project/", projects_api.SampleProject.as_view(), name="api-sample-project"),
    path("api/v1/projects/<slug:slug>/", include(routes)),
]
